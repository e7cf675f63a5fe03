import { resolve } from "node:path";
import { environmentPrefix } from "../../registry/settings.js";
import { obtainLayer } from "../build/cache.js";
import { exitStatus } from "../common/exit-status.js";
import { appendTo } from "../common/files.js";
import type { LayerOptions } from "../common/options.js";
import { runChild } from "./child.js";
import { Conclusion, type ConclusionOptions } from "./conclusion.js";
import { inheritedDescriptors } from "./inherited.js";
import { Relay } from "./relay.js";
import { Session } from "./session.js";
import { parseAssignments } from "./settings.js";

export interface RunOptions extends LayerOptions, ConclusionOptions {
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

/** Returns the exit status. */
export async function run(command: readonly string[], options: RunOptions): Promise<number> {
  const descriptors = inheritedDescriptors();
  const settings = settingsFor(options);
  const conclusion = await Conclusion.prepare(options);
  if (options.report !== undefined) appendTo(options.report, "");
  const layer = await obtainLayer(options);

  using session = new Session();
  const childStatus = await runChild(command, session.environment(layer, settings), [
    ...descriptors,
    session.channel.fd,
  ]);

  const relay = new Relay(options.report);
  for await (const answer of session.answers()) {
    relay.pass(answer);
    await conclusion.add(answer);
  }
  const status = conclusion.print();
  return childStatus || (relay.hasFailed ? exitStatus.badInput : status);
}
