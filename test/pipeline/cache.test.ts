import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { cached } from "../../cli/build/cache.js";
import { scratch } from "../support/world.js";

/** A cache whose product is a copy of its one input. */
function copyingCache(whileBuilding: (input: string) => void = () => {}) {
  const home = scratch({ input: "one" });
  const input = join(home, "input");
  vi.stubEnv("XDG_CACHE_HOME", home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const build = vi.fn(async (folder: string) => {
    whileBuilding(input);
    mkdirSync(join(folder, "made"));
    writeFileSync(join(folder, "made/copy"), readFileSync(input));
    return join(folder, "made");
  });
  const obtain = (...choices: string[]) => cached({ name: "copy", files: [input], choices, build });
  return { input, build, obtain, read: async () => readFileSync(join(await obtain(), "copy"), "utf8") };
}

test("no stamp hides a change, even one that keeps the size and the time", async () => {
  const { input, build, obtain, read } = copyingCache();
  utimesSync(input, 1, 1);
  const stamp = join(await obtain(), "inputs.txt");
  expect(existsSync(stamp), "a file that has only just changed may change again unseen").toBe(false);
  await sleep(2100);
  await obtain();
  const { ino } = statSync(stamp);
  expect([await read(), statSync(stamp).ino, build.mock.calls.length]).toEqual(["one", ino, 1]);
  expect(await obtain("another choice")).not.toBe(await obtain());

  writeFileSync(input, "two");
  utimesSync(input, 1, 1);
  expect(await read()).toBe("two");
});

test("the same contents, installed anew, are not built again", async () => {
  const { input, build, read } = copyingCache();
  await read();
  rmSync(input);
  writeFileSync(input, "one");
  expect([await read(), build.mock.calls.length]).toEqual(["one", 1]);
});

test("what was built from a changing input is not kept", async () => {
  const { obtain } = copyingCache((input) => writeFileSync(input, "two"));
  await expect(obtain()).rejects.toThrow("inputs changed while it was built");
});
