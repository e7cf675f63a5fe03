/** Keeps a folder equal to a set of generated files, without harming anything else in it. */
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import type { TextFile } from "../../generator/base/text-file.js";
import { makeFolder, withFile } from "./files.js";

/** Lists what the last run wrote: only those files are ever replaced or removed. */
const inventory = ".vkfd-files";

export interface Difference {
  readonly path: string;
  readonly kind: "changed" | "missing" | "left over";
}

function readIfPresent(path: string): string | undefined {
  return existsSync(path) ? withFile(path, "read it", () => readFileSync(path, "utf8")) : undefined;
}

function previouslyWritten(folder: string): string[] {
  const lines = readIfPresent(join(folder, inventory))?.split(/\r?\n/) ?? [];
  return lines.filter((path) => path !== "" && !/^(\/|\.\.)/.test(normalize(path)));
}

function inventoryOf(paths: readonly string[]): TextFile {
  return { path: inventory, text: paths.map((path) => `${path}\n`).join("") };
}

/** Anything in the folders that we fill, and sources beside them. Build trees and notes are the user's. */
function strangers(folder: string, wanted: ReadonlySet<string>): string[] {
  if (!existsSync(folder)) return [];
  const ours = new Set([...wanted].map((path) => path.split("/")[0]));
  const paths = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return /^\.|\.md$/.test(entry.name) ? [] : [entry.name];
    if (!ours.has(entry.name)) return [];
    const inner = readdirSync(join(folder, entry.name), { recursive: true, encoding: "utf8" });
    return inner.map((path) => join(entry.name, path));
  });
  return paths.filter(
    (path) => !wanted.has(path) && !statSync(join(folder, path), { throwIfNoEntry: false })?.isDirectory(),
  );
}

export function compareOutput(folder: string, files: readonly TextFile[]): Difference[] {
  const outdated = files.flatMap(({ path, text }): Difference[] => {
    const current = readIfPresent(join(folder, path));
    return current === text ? [] : [{ path, kind: current === undefined ? "missing" : "changed" }];
  });
  const extra = withFile(folder, "list it", () => strangers(folder, new Set(files.map(({ path }) => path))));
  return [...outdated, ...extra.sort().map((path): Difference => ({ path, kind: "left over" }))];
}

/** Writes every file beside its place before moving any into it, so that a failure leaves the last good output. */
export function replaceFiles(files: readonly { readonly path: string; readonly content: string | Uint8Array }[]): void {
  const staged = (path: string): string => `${path}.${process.pid}.tmp`;
  const written: string[] = [];
  try {
    for (const { path, content } of files) {
      makeFolder(dirname(path));
      written.push(staged(path));
      withFile(path, "write it", () => {
        writeFileSync(staged(path), content);
      });
    }
    for (const { path } of files) {
      withFile(path, "replace it", () => {
        renameSync(staged(path), path);
      });
    }
  } finally {
    for (const path of written) if (existsSync(path)) rmSync(path);
  }
}

/** Leaves unchanged files alone, so that nothing recompiles. Returns how many it wrote. */
export function writeOutput(folder: string, files: readonly TextFile[]): number {
  const previous = previouslyWritten(folder);
  const differences = compareOutput(folder, files);
  const foreign = differences.find(({ path, kind }) => kind === "changed" && !previous.includes(path));
  if (foreign) {
    throw new InputError(`${join(folder, foreign.path)}: was not written by vkfd; move it, or choose another --out`);
  }

  const outdated = files.filter((file) => differences.some(({ path }) => path === file.path));
  const list = inventoryOf(files.map(({ path }) => path));
  const toWrite = readIfPresent(join(folder, inventory)) === list.text ? outdated : [list, ...outdated];
  replaceFiles(toWrite.map(({ path, text }) => ({ path: join(folder, path), content: text })));
  for (const stale of previous.filter((path) => !files.some((file) => file.path === path))) {
    withFile(join(folder, stale), "remove it", () => {
      rmSync(join(folder, stale), { force: true });
    });
  }
  return outdated.length;
}
