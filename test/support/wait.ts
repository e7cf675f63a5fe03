import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export const readIfThere = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");

export async function until(isDone: () => boolean, seconds: number, describeFailure: () => string) {
  for (const deadline = Date.now() + seconds * 1000; !isDone(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(describeFailure());
  }
}
