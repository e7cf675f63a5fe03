import { accessSync } from "node:fs";
import { renderJUnit } from "./junit.js";
import { SarifWriter } from "./sarif.js";
import { exitStatus } from "../common/exit-status.js";
import { withFile } from "../common/files.js";
import type { VerdictOptions } from "../common/options.js";
import { packageVersion } from "../../generator/package/manifest.js";
import { readFindings } from "./report-files.js";
import { Verdict } from "./verdict.js";

export interface MergeOptions extends VerdictOptions {
  readonly format: "text" | "junit" | "sarif";
}

/** Waits for a slow reader, so that output does not gather in memory. */
async function print(text: string): Promise<void> {
  await new Promise((resolve) => process.stdout.write(text, resolve));
}

/** Returns the exit status. */
export async function mergeReports(files: readonly string[], options: MergeOptions): Promise<number> {
  const verdict = new Verdict(options);
  for (const path of files) {
    withFile(path, "read it", () => {
      accessSync(path);
    });
  }

  const sarif = options.format === "sarif" ? new SarifWriter(packageVersion) : undefined;
  if (sarif) await print(sarif.begin());
  for (const path of files) {
    for await (const finding of readFindings(path)) {
      const counts = verdict.consider(finding);
      if (sarif) await print(sarif.result(finding, !counts));
    }
  }

  if (sarif) await print(sarif.end());
  else if (options.format === "junit") await print(renderJUnit(verdict.summary));
  else verdict.print(process.stdout);
  return verdict.summary.hasFailed ? exitStatus.findings : exitStatus.clean;
}
