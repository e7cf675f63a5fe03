import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { lock } from "proper-lockfile";

/** Runs `work` while no other process works on `path`. */
export async function withLock<Result>(path: string, work: () => Promise<Result>) {
  mkdirSync(dirname(path), { recursive: true });
  const retries = { forever: true, minTimeout: 50, maxTimeout: 500 };
  // A loaded machine can keep the holder from refreshing the lock for long.
  const release = await lock(path, { realpath: false, stale: 120_000, retries });
  try {
    return await work();
  } finally {
    await release();
  }
}
