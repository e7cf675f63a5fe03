/** Turns what the layers answered into the summary and the exit status. */
import { exitStatus } from "../common/exit-status.js";
import { identityOf } from "../common/files.js";
import type { VerdictOptions } from "../common/options.js";
import { complain, note } from "../common/terminal.js";
import type { Verdict } from "../report/verdict.js";
import type { Answer } from "./answers.js";
import { Seen } from "./seen.js";

export interface ConclusionOptions extends VerdictOptions {
  readonly requireSharing?: boolean;
  readonly groupBy?: "id" | "test";
}

export class Conclusion {
  readonly #seen = new Seen();
  readonly #standardError = identityOf(2);
  #verdict: Verdict | undefined;

  private constructor(private readonly options: ConclusionOptions) {}

  /** Refuses a faulty suppressions file, which is better known before the command starts. */
  static async prepare(options: ConclusionOptions): Promise<Conclusion> {
    const conclusion = new Conclusion(options);
    if (options.suppressions) await conclusion.#loadVerdict();
    return conclusion;
  }

  /** Most runs find nothing, and need none of the report code. */
  async #loadVerdict(): Promise<Verdict> {
    return (this.#verdict ??= new (await import("../report/verdict.js")).Verdict(this.options));
  }

  async add(answer: Answer): Promise<void> {
    this.#seen.add(answer);
    if (answer.kind !== "finding") return;
    const wasShown = answer.loggedTo !== undefined && answer.loggedTo === this.#standardError;
    (await this.#loadVerdict()).consider(answer.finding, { wasShown });
  }

  /** Returns the exit status. */
  print(): number {
    const seen = this.#seen;
    const hasFailed = this.#verdict?.summary.hasFailed ?? false;
    for (const notice of seen.notices) note(`notice: ${notice}`);
    if (!seen.wasLayerLoaded) {
      complain("the layer was never loaded, so nothing was checked; if the program uses Vulkan, try vkfd doctor");
      return exitStatus.nothingChecked;
    }
    if (this.#verdict) this.#verdict.print(process.stderr);
    else note("no findings");
    seen.lines.forEach(note);

    const lacksSharing = this.options.requireSharing === true && seen.sharing !== "some";
    if (lacksSharing) {
      const cause =
        seen.sharing === "none" ? "nothing was exported or imported" : "this layer cannot tell; build it again";
      complain(`--require-sharing: ${cause}`);
    }
    return hasFailed ? exitStatus.findings : lacksSharing ? exitStatus.nothingChecked : exitStatus.clean;
  }
}
