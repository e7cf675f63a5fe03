import { obtainLayer } from "../build/cache.js";
import { exitStatus } from "../common/exit-status.js";
import { appendTo } from "../common/files.js";
import type { LayerOptions } from "../common/options.js";
import { type Caller, recoverCaller } from "./caller.js";
import { keepIgnoringSignals, runChild } from "./child.js";
import { Conclusion, type ConclusionOptions } from "./conclusion.js";
import { Relay } from "./relay.js";
import { Session } from "./session.js";
import { checkLayerKnows, defaultSettings, type SettingOptions, settingsFor } from "./settings.js";
import { Tee } from "./tee.js";

export interface RunOptions extends LayerOptions, ConclusionOptions, SettingOptions {}

interface Plan {
  readonly command: readonly string[];
  readonly caller: Caller;
  readonly layer: string;
  readonly settings: Readonly<Record<string, string>>;
  readonly testsFromStdout: boolean;
}

async function runInSession(
  session: Session,
  { command, caller, layer, settings, testsFromStdout }: Plan,
): Promise<number> {
  using tee = testsFromStdout ? new Tee(`${session.journal}.stdout`) : undefined;
  const variables = session.environment(layer, { ...settings, ...(tee && { test_log: tee.path }) });
  return await runChild(
    { words: command, env: { ...process.env, ...variables, VKFD_RUN_DEFAULTS: defaultSettings } },
    { ...caller, descriptors: [...caller.descriptors, session.channel.fd] },
    tee?.fd,
  );
}

/** Returns the exit status. */
export async function run(command: readonly string[], options: RunOptions): Promise<number> {
  const caller = recoverCaller();
  keepIgnoringSignals(caller);
  const settings = settingsFor(options);
  const conclusion = await Conclusion.prepare(options);
  for (const path of [options.report, options.trace]) if (path !== undefined) appendTo(path, "");
  const layer = await obtainLayer(options);
  checkLayerKnows(layer, options);

  using session = new Session();
  const testsFromStdout = options.testsFromStdout ?? false;
  const childStatus = await runInSession(session, { command, caller, layer, settings, testsFromStdout });

  const relay = new Relay(options.report);
  for await (const answer of session.answers()) {
    relay.pass(answer);
    await conclusion.add(answer);
  }
  const status = conclusion.print();
  return childStatus || (relay.hasFailed ? exitStatus.badInput : status);
}
