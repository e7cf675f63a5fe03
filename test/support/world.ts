import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject, type TestContext } from "vitest";
import type { Rigs } from "./global-setup.js";

export const world = inject("world");

/** Gives the rig, or skips the test with the reason. In CI, set-up has already failed if one is missing. */
export function need<Name extends keyof Rigs>({ skip }: Pick<TestContext, "skip">, name: Name) {
  return world.rigs[name] ?? skip(`no ${name}: ${world.reasons[name]}`);
}

/** A new folder with these files in it. The guest can write to it too. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(world.scratch, "case-"));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
