import { appendFileSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { environmentPrefix } from "../../registry/settings.js";
import { obtainLayer } from "../build/cache.js";
import { exitStatus } from "../common/exit-status.js";
import { makeFolder, withFile } from "../common/files.js";
import type { LayerOptions, VerdictOptions } from "../common/options.js";
import { readFindings } from "../report/report-files.js";
import { complain } from "../common/terminal.js";
import { Verdict } from "../report/verdict.js";
import { runChild } from "./child.js";
import { inheritedDescriptors } from "./inherited.js";
import { Session } from "./session.js";
import { parseAssignments } from "./settings.js";

export interface RunOptions extends LayerOptions, VerdictOptions {
  readonly report?: string;
  readonly set?: readonly string[];
  readonly skipFaultyCalls?: boolean;
}

function settingsFor({ report, set = [], skipFaultyCalls }: RunOptions): Record<string, string> {
  return {
    ...(!process.env[`${environmentPrefix}TRACK_OWNERSHIP`] && { track_ownership: "true" }),
    ...(skipFaultyCalls && { skip_faulty_calls: "true" }),
    ...(report !== undefined && { report_filename: resolve(report) }),
    ...parseAssignments(set),
  };
}

function append(path: string, content: string | Buffer): void {
  makeFolder(dirname(path));
  withFile(path, "write it", () => {
    appendFileSync(path, content);
  });
}

/** Returns the exit status. */
export async function run(command: readonly string[], options: RunOptions): Promise<number> {
  const descriptors = inheritedDescriptors();
  const settings = settingsFor(options);
  const verdict = new Verdict(options);
  if (options.report !== undefined) append(options.report, "");
  const layer = await obtainLayer(options);

  using session = new Session();
  const childStatus = await runChild(command, session.environment(layer, settings), descriptors);
  // This run may itself be part of a larger one.
  if (process.env.VKFD_RUN_JOURNAL) append(process.env.VKFD_RUN_JOURNAL, readFileSync(session.journal));

  if (!session.wasLayerLoaded) {
    complain("the layer was never loaded, so nothing was checked; if the program uses Vulkan, try vkfd doctor");
    return childStatus || exitStatus.layerNotLoaded;
  }
  for await (const finding of readFindings(session.journal)) verdict.consider(finding);
  verdict.print(process.stderr);
  return childStatus || (verdict.summary.hasFailed ? exitStatus.findings : exitStatus.clean);
}
