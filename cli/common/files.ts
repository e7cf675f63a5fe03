import { appendFileSync, existsSync, fstatSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../generator/base/errors.js";
import { decodeText } from "../../generator/base/characters.js";

/** Turns a failed system call into one line that names the file and the cause. Other errors are our own bugs. */
export function fileError(error: unknown, path: string, action: string): unknown {
  if (!(error instanceof Error && "errno" in error && typeof error.errno === "number")) return error;
  return new InputError(`${path}: cannot ${action}: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.message}`);
}

export function withFile<T>(path: string, action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(error, path, action);
  }
}

export function noneIfUnreadable<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** With its parents. Node's own recursive form never returns for a path such as /proc/x. */
export function makeFolder(path: string): void {
  const folder = resolve(path);
  if (existsSync(folder)) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another process may have been quicker.
    if (!existsSync(folder)) throw fileError(error, folder, "create the folder");
  }
}

/** Creates the file and its folder if need be. */
export function appendTo(path: string, text: string): void {
  makeFolder(dirname(path));
  withFile(path, "write it", () => {
    appendFileSync(path, text);
  });
}

/** `DEVICE:INODE`, by which processes that see different paths can agree on a file. */
export function identityOf(file: string | number): string | undefined {
  return noneIfUnreadable(() => {
    const { dev, ino } =
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return [`${dev.toString()}:${ino.toString()}`];
  })[0];
}

export function readText(path: string, maxBytes = 16 << 20): string {
  return withFile(path, "read it", () => {
    const { size } = statSync(path);
    if (size > maxBytes) throw new InputError(`${path}: is ${size} bytes; the limit is ${maxBytes >> 20} MiB`);
    return decodeText(readFileSync(path), path);
  });
}
