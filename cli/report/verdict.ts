/** What `run` and `report` share: which findings count, and how they are shown. */
import { withLines } from "./debug-information.js";
import { type Finding, splitByTest } from "./finding.js";
import { type Grouping, Summary } from "./summary.js";
import { parseSuppressions, suppresses, type Suppression } from "./suppressions.js";
import { renderText } from "./plain-text.js";
import { readText } from "../common/files.js";
import type { VerdictOptions } from "../common/options.js";
import { paint, warn } from "../common/terminal.js";

export class Verdict {
  readonly summary: Summary;
  readonly #suppressions: readonly Suppression[];

  constructor(options: VerdictOptions & { readonly groupBy?: Grouping }) {
    this.summary = new Summary(options.failOnWarnings ?? false, options.groupBy);
    this.#suppressions = (options.suppressions ?? []).flatMap((path) =>
      parseSuppressions({ path, text: readText(path) }),
    );
  }

  /** Returns whether the finding counts, in any of its tests. If it `wasShown` in full already, the text is brief. */
  consider(finding: Finding, { wasShown = false } = {}): boolean {
    return splitByTest(finding).filter((part) => this.#considerInOneTest(part, wasShown)).length > 0;
  }

  #considerInOneTest(finding: Finding, wasShown: boolean): boolean {
    const suppression = this.#suppressions.find((candidate) => suppresses(candidate, finding));
    if (!suppression) {
      const exporter = finding.exporter && { ...finding.exporter, frames: withLines(finding.exporter.frames) };
      this.summary.add({ ...finding, exporter }, wasShown);
      return true;
    }
    this.summary.suppressed += finding.count;
    if (finding.limitReached && suppression.conditions.length > 1) {
      warn(`${finding.id} reached report_limit, so findings that ${suppression.place} does not match may be missing`);
    }
    return false;
  }

  print(stream: NodeJS.WriteStream): void {
    stream.write(
      renderText(this.summary, (title, { first }) =>
        paint(first.severity === "error" ? "red" : "yellow", title, stream),
      ),
    );
  }
}
