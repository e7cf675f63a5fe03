/** Node can give a child neither a limit nor an ignored signal. A shell sets them, and then becomes the command. */
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { noneIfUnreadable } from "../common/files.js";
import type { Caller } from "./caller.js";
import { fileLimitsOf } from "./process-status.js";

export interface Launch {
  readonly words: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

const shell = "/bin/sh";
const envProgram = "/usr/bin/env";

export function cannotRun(file: string, code: string | undefined): InputError {
  const cause = code === "ENOENT" ? "no such command" : code === "EACCES" ? "permission denied" : String(code);
  return new InputError(`${file}: cannot run it: ${cause}`);
}

/** A shell would answer with 126 or 127, which could as well be the command's own status. */
function checkRunnable(file: string): void {
  const folders = (process.env.PATH ?? "/usr/bin:/bin").split(":");
  const present = (file.includes("/") ? [file] : folders.map((folder) => join(folder, file))).filter(existsSync);
  const runnable = present.flatMap((path) =>
    noneIfUnreadable(() => {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile() ? [path] : [];
    }),
  );
  if (runnable.length === 0) throw cannotRun(file, present.length > 0 ? "EACCES" : "ENOENT");
}

/**
 * dash drops the variables whose names it could not assign. They cross it under other names, and `env -S` puts them
 * back: as arguments, their values would be open to every user. The shells of systems with no `env -S` drop none.
 */
function carryOddVariables({ words, env }: Launch): Launch {
  const odd = Object.keys(env).filter((name) => !/^[A-Za-z_]\w*$/.test(name));
  if (odd.length === 0 || spawnSync(envProgram, ["-S", "-i"], { stdio: "ignore" }).status !== 0) return { words, env };
  const carrier = (index: number): string => `VKFD_VARIABLE_${index}`;
  const restoring = [
    ...odd.map((_, index) => `-u ${carrier(index)}`),
    "--",
    ...odd.map((name, index) => `'${name.replace(/['\\]/g, "\\$&")}='\${${carrier(index)}}`),
    // env would take such a command for one more assignment.
    ...(words[0]?.includes("=") ? ["/usr/bin/nice -n 0"] : []),
  ];
  return {
    words: [envProgram, "-S", restoring.join(" "), ...words],
    env: { ...env, ...Object.fromEntries(odd.map((name, index) => [carrier(index), env[name]])) },
  };
}

/** The launch that gives the command the caller's limit and signals. */
export function asCaller(launch: Launch, { fileLimit, ignoredSignals }: Caller): Launch {
  const steps = [
    ...(ignoredSignals.length > 0 ? [`trap '' ${ignoredSignals.join(" ")}`] : []),
    ...(fileLimit !== undefined && fileLimit !== fileLimitsOf("self")?.soft ? [`ulimit -S -n ${fileLimit}`] : []),
  ];
  if (steps.length === 0 || !existsSync(shell)) return launch;
  checkRunnable(launch.words[0] ?? "");
  const { words, env } = carryOddVariables(launch);
  return { words: [shell, "-c", [...steps, 'exec "$@"'].join("; "), "vkfd", ...words], env };
}
