/** What the command would have inherited, had Node not stood in between. */
import { callerOfNpx, guessDescriptors, guessFileLimit } from "./guess-caller.js";
import { statField } from "./process-status.js";

export interface Caller {
  readonly descriptors: readonly number[];
  /** The soft limit on open files, where it is known. */
  readonly fileLimit: number | undefined;
  readonly ignoredSignals: readonly number[];
}

function signalsIn(mask: number): number[] {
  return Array.from({ length: 31 }, (_, bit) => bit + 1).filter((signal) => (mask & (1 << (signal - 1))) !== 0);
}

/** Puts back what the shell dropped. */
function restoreVariables(environ: Buffer): void {
  for (const entry of environ.toString().split("\0")) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
    if (name !== undefined) process.env[name] ??= value;
  }
}

/** Call it once, first of all. */
export function recoverCaller(): Caller {
  // The lines that bin/vkfd prints.
  const [descriptors, limit, stat = "", ...environ] = process.env.VKFD_CALLER?.split("\n") ?? [];
  restoreVariables(Buffer.from(environ.join(""), "base64"));
  delete process.env.VKFD_CALLER;

  const npxCaller = callerOfNpx();
  const isLimitRecorded = npxCaller === undefined && Number(limit) > 0;
  return {
    descriptors: descriptors?.match(/\d+/g)?.map(Number) ?? guessDescriptors(),
    fileLimit: isLimitRecorded ? Number(limit) : guessFileLimit(npxCaller ?? process.ppid),
    ignoredSignals: signalsIn(statField(stat, "ignoredSignals") ?? 0),
  };
}
