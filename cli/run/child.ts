import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { execa } from "execa";
import { InputError } from "../../generator/base/errors.js";
import { note } from "../common/terminal.js";

const forwarded = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"] as const;

/** A terminal sends Ctrl-C to its whole foreground group, and a second one makes many programs give up tidying. */
function childGetsItFromTerminal(signal: NodeJS.Signals): boolean {
  if (signal !== "SIGINT" && signal !== "SIGQUIT") return false;
  try {
    const status = readFileSync("/proc/self/stat", "utf8");
    const [, , group, , , foregroundGroup] = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return group === foregroundGroup;
  } catch {
    return false;
  }
}

/** Returns the status as a shell would give it. */
export async function runChild(
  [file = "", ...args]: readonly string[],
  env: Record<string, string>,
  descriptors: readonly number[],
): Promise<number> {
  if (file === "") throw new InputError("the command is empty");
  const forward = (signal: NodeJS.Signals): void => {
    if (!childGetsItFromTerminal(signal)) child.kill(signal);
  };
  const others = Array.from({ length: Math.max(2, ...descriptors) - 2 }, (_, index) =>
    descriptors.includes(index + 3) ? "inherit" : "ignore",
  );
  const stdio = ["inherit", "inherit", "inherit", ...others] as const;
  // Before the child exists: once it does, a signal must not end this process and leave the child behind.
  for (const signal of forwarded) process.on(signal, forward);
  const child = execa(file, args, { env, stdio, reject: false, cleanup: false, forceKillAfterDelay: false });
  const { exitCode, signal, code } = await child;
  for (const each of forwarded) process.off(each, forward);

  if (exitCode !== undefined) return exitCode;
  if (signal === undefined) {
    throw new InputError(
      `${file}: cannot run it: ${code === "ENOENT" ? "no such command" : code === "EACCES" ? "permission denied" : String(code)}`,
    );
  }
  note(`${file} was ended by ${signal}`);
  return 128 + constants.signals[signal];
}
