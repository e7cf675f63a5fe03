/** Passes a run's answers on to the report file, and to the run that this one is part of. */
import { InputError } from "../../generator/base/errors.js";
import { appendTo, identityOf } from "../common/files.js";
import { complain } from "../common/terminal.js";
import { type Answer, lineOf } from "./answers.js";
import { pathsToOuterChannel } from "./channel.js";

export class Relay {
  hasFailed = false;
  readonly #report: { readonly path: string; readonly identity: string | undefined } | undefined;
  readonly #outerChannel = pathsToOuterChannel()[0];

  /** Make it once the command has ended, as that may have replaced the report file. */
  constructor(report: string | undefined) {
    this.#report = report === undefined ? undefined : { path: report, identity: identityOf(report) };
  }

  pass(answer: Answer): void {
    const passed = this.#completeReport(answer);
    const outerJournal = process.env.VKFD_RUN_JOURNAL;
    if (this.#outerChannel !== undefined) this.#append(this.#outerChannel, lineOf(passed));
    else if (outerJournal && passed.kind === "finding")
      this.#append(outerJournal, `${JSON.stringify(passed.record)}\n`);
    // To a run of release 0.1, an empty line says that the layer was loaded.
    else if (outerJournal && (passed.kind === "process" || passed.kind === "uncounted"))
      this.#append(outerJournal, "\n");
  }

  /** A process may have been unable to open the report file, or have had another one under the same path. */
  #completeReport(answer: Answer): Answer {
    const report = this.#report;
    if (!report || answer.kind !== "finding" || answer.writtenTo === undefined) return answer;
    if (answer.writtenTo === report.identity) return answer;
    return this.#append(report.path, `${JSON.stringify(answer.record)}\n`)
      ? { ...answer, writtenTo: identityOf(report.path) ?? "" }
      : answer;
  }

  /** A failure must not cost the summary, which may then be the only place that has the finding. */
  #append(path: string, text: string): boolean {
    try {
      appendTo(path, text);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.hasFailed) complain(error.message);
      this.hasFailed = true;
      return false;
    }
  }
}
