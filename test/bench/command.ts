import { join } from "node:path";
import { execa } from "execa";
import { built, root } from "../support/paths.js";
import { bestOf, printRatio } from "./measure.js";

/** What `vkfd run` costs around each test, with its cache and with a limit on open files to give back. */
export async function measureCommand(rounds: number) {
  // NODE_OPTIONS and extra certificates would slow the yardstick.
  const env = { PATH: process.env.PATH, XDG_CACHE_HOME: built("cache") };
  const time = (command: string[]) => async () =>
    (await execa("prlimit", ["--nofile=1024:", ...command], { env, extendEnv: false, reject: false })).durationMs;
  const wrapped = time([join(root, "bin/vkfd"), "run", "--no-32-bit", "--", "true"]);
  await wrapped();

  const [bare, node, run] = await bestOf(4 * rounds, [time(["true"]), time(["node", "-e", "0"]), wrapped]);
  printRatio(
    "Time that `vkfd run` adds, with the layer cached",
    `\`node -e 0\` (${(node - bare).toFixed(0)} ms)`,
    run - bare,
    node - bare,
  );
}
