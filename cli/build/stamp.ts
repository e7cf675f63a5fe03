/** Tells that files have not changed without reading them, as git's index does. */
import { readdirSync, statSync } from "node:fs";
import { withFile } from "../common/files.js";

export interface Stamp {
  /** Differs whenever a file does: no program can set a file's change time. */
  readonly text: string;
  /** False if a file changed so lately that another change might get the same time. */
  readonly isSettled: boolean;
}

/** The coarsest file systems keep times to two seconds. */
const settlingMs = 2000;

/** In a fixed order. */
export function filesBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesBelow(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
  );
}

export function stampOf(paths: readonly string[]): Stamp {
  const settledBefore = Date.now() - settlingMs;
  let isSettled = true;
  const lines = paths.map((path) => {
    const { ino, size, mtimeMs, ctimeMs } = withFile(path, "read it", () => statSync(path));
    isSettled &&= ctimeMs < settledBefore;
    return `${path} ${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  });
  return { text: lines.join("\n"), isSettled };
}
