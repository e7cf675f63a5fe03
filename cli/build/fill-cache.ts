/** Finds a cache folder by the contents of its inputs, and builds it if there is none. */
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { makeFolder, withFile } from "../common/files.js";
import { replaceFiles } from "../common/output.js";
import { note } from "../common/terminal.js";

export interface CacheEntry {
  readonly root: string;
  readonly name: string;
  readonly files: readonly string[];
  /** Whatever else the result depends on. */
  readonly choices: readonly string[];
  /** Gets a scratch folder, and returns the one inside it that is to be kept. */
  readonly build: (scratch: string) => Promise<string>;
  /** The file by which the folder is found next time. */
  readonly stamp: { readonly name: string; readonly text: string } | undefined;
}

function digestOf({ files, choices }: CacheEntry): string {
  const hash = createHash("sha256").update(JSON.stringify([choices, files.map((path) => basename(path))]));
  for (const path of files) hash.update(withFile(path, "read it", () => readFileSync(path))).update("\0");
  return hash.digest("hex").slice(0, 16);
}

async function buildInto(folder: string, digest: string, entry: CacheEntry): Promise<void> {
  makeFolder(entry.root);
  const scratch = withFile(entry.root, "write the cache there (XDG_CACHE_HOME moves it)", () =>
    mkdtempSync(`${folder}.tmp-`),
  );
  note(`the ${entry.name} is built once, into ${folder}`);
  // The lock only spares the work when many tests start at once. The rename is what makes the folder whole or absent.
  const { lock } = await import("proper-lockfile");
  const retries = { retries: 7200, factor: 1, minTimeout: 250 };
  const release = await lock(folder, { realpath: false, stale: 30_000, retries, onCompromised: () => undefined });
  try {
    if (existsSync(folder)) return;
    const made = await entry.build(scratch);
    if (digestOf(entry) !== digest)
      throw new InputError(`the ${entry.name}'s inputs changed while it was built; try again`);
    if (!existsSync(folder)) renameSync(made, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    await release().catch(() => undefined);
  }
}

export async function fillCache(entry: CacheEntry): Promise<string> {
  const digest = digestOf(entry);
  const folder = join(entry.root, `${entry.name}-${digest}`);
  if (!existsSync(folder)) await buildInto(folder, digest, entry);
  try {
    if (entry.stamp) replaceFiles([{ path: join(folder, entry.stamp.name), content: entry.stamp.text }]);
  } catch (error) {
    // A cache that is read-only still serves, if more slowly.
    if (!(error instanceof InputError)) throw error;
  }
  return folder;
}
