import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { InputError } from "../../generator/base/errors.js";
import { note } from "../common/terminal.js";
import type { Caller } from "./caller.js";
import { asCaller, cannotRun, type Launch } from "./launch.js";
import { readProcessFile, statField } from "./process-status.js";

const forwarded = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;

/** A terminal sends Ctrl-C to its whole foreground group, and a second one makes many programs give up tidying. */
function childGetsItFromTerminal(signal: NodeJS.Signals): boolean {
  if (signal !== "SIGINT" && signal !== "SIGQUIT") return false;
  const stat = readProcessFile("self", "stat");
  return stat !== "" && statField(stat, "group") === statField(stat, "foregroundGroup");
}

/** Returns the status as a shell would give it. */
export async function runChild(launch: Launch, caller: Caller, standardOutput = 1): Promise<number> {
  const [command = ""] = launch.words;
  if (command === "") throw new InputError("the command is empty");
  const { words, env } = asCaller(launch, caller);
  // Node has marked those that it inherited close-on-exec.
  const stdio = Array.from({ length: Math.max(2, ...caller.descriptors) + 1 }, (_, fd) =>
    fd <= 2 || caller.descriptors.includes(fd) ? fd : "ignore",
  ).with(1, standardOutput);

  let child: ChildProcess | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    if (!childGetsItFromTerminal(signal)) child?.kill(signal);
  };
  // Before the child exists: once it does, a signal must not end this process and leave the child behind.
  for (const signal of forwarded) process.on(signal, forward);
  try {
    child = spawn(words[0] ?? command, words.slice(1), { env, stdio });
    const [status, signal] = (await once(child, "exit")) as [number, NodeJS.Signals | null];
    if (signal === null) return status;
    note(`${command} was ended by ${signal}`);
    return 128 + constants.signals[signal];
  } catch (error) {
    throw cannotRun(command, (error as NodeJS.ErrnoException).code);
  } finally {
    for (const signal of forwarded) process.off(signal, forward);
  }
}

/** As under nohup. Node has reset them, and would die of one while it builds the layer or sums up. */
export function keepIgnoringSignals({ ignoredSignals }: Caller): void {
  for (const signal of forwarded)
    if (ignoredSignals.includes(constants.signals[signal])) process.on(signal, () => undefined);
}
