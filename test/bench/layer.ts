/** The same workloads bare and under each layer, alternating in one run. */
import { statSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { khronosFolder, lavapipeManifest, swiftShaderManifest } from "../rigs/host.js";
import { built, cli, defaultLayer } from "../support/paths.js";

interface Setup {
  wrapper: string[];
  env: Record<string, string>;
}

const workloads = built("clients/workloads");
const [lavapipe, swiftShader, testDriver] = [
  lavapipeManifest(),
  swiftShaderManifest(),
  built("clients/test_driver.json"),
];
const vkfd: Setup = {
  wrapper: [],
  env: { VK_ADD_LAYER_PATH: defaultLayer, VK_INSTANCE_LAYERS: "VK_LAYER_VKFD_interop" },
};
const setups: Setup[] = [
  { wrapper: [], env: {} },
  vkfd,
  { wrapper: ["node", cli, "run", "--layer", defaultLayer, "--fail-on-warnings", "--"], env: {} },
  { wrapper: [], env: { VK_ADD_LAYER_PATH: khronosFolder(), VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation" } },
];

const rows = [
  { title: "Record 1,000 `vkCmdFillBuffer`", name: "record", driver: lavapipe },
  { title: "Two submits, fence wait, reset", name: "submit", driver: lavapipe },
  { title: "Allocate, export, import, free", name: "memory", driver: lavapipe },
  { title: "The same in two threads, on two cores", name: "memory in two threads", driver: lavapipe, isThreaded: true },
  { title: "Import and free another process's memory", name: "memory from elsewhere", driver: lavapipe },
  { title: "Create and destroy instance and device", name: "lifecycle", driver: lavapipe },
  { title: "Two submits, fence wait, reset (SwiftShader)", name: "submit", driver: swiftShader },
  { title: "Signal, export, import, wait (SwiftShader)", name: "semaphore", driver: swiftShader },
  { title: "Peak memory", name: "peak memory", driver: lavapipe, isMemory: true },
];

async function execute({ wrapper, env }: Setup, command: string[], driver: string, extra = {}) {
  const [file, ...args] = [...wrapper, ...command];
  const result = await execa(file, args, { env: { NODEVICE_SELECT: "1", VK_DRIVER_FILES: driver, ...env, ...extra } });
  // A message would be timed along with the work.
  if (!/^[\d.]+$/.test(result.stdout)) throw new Error(`${command.join(" ")} did not run cleanly:\n${result.stdout}`);
  return result;
}

async function measure(setup: Setup, name: string, driver: string, { isThreaded = false, env = {} } = {}) {
  const pinning = isThreaded ? [] : ["taskset", "--cpu-list", "0"];
  return Number((await execute(setup, [...pinning, workloads, name], driver, env)).stdout);
}

/** Outside the kernel, and without start-up: the difference between a longer run and a shorter. */
async function countInstructions(setup: Setup, name: string, driver: string) {
  const command = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null", workloads, name];
  const count = async (STRETCHES: string) =>
    Number(/Collected : (\d+)/.exec((await execute(setup, command, driver, { STRETCHES })).stderr)?.[1]);
  return (await count("3")) - (await count("1"));
}

export async function bestOf(rounds: number, contenders: (() => Promise<number>)[]) {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) best[index] = Math.min(best[index], await contender());
  }
  return best;
}

export const ratio = (value: number, base: number) => `${(value / base).toFixed(2)}x`;

export async function compareLayers(rounds: number, only: RegExp, byInstructions: boolean) {
  console.log("| Workload | Bare | vkfd | `vkfd run` | Khronos layer |\n|---|---|---|---|---|");
  for (const { title, name, driver, isThreaded, isMemory } of rows.filter((row) => only.test(row.title))) {
    if (byInstructions && (isMemory || isThreaded)) continue;
    const contenders = setups.map(
      (setup) => () =>
        byInstructions ? countInstructions(setup, name, driver) : measure(setup, name, driver, { isThreaded }),
    );
    const [bare, ...layered] = await bestOf(byInstructions ? 1 : rounds, contenders);
    const [scale, unit] = isMemory ? [1024, "MB"] : byInstructions ? [1e6, "million instructions"] : [1000, "µs"];
    console.log(
      `| ${title} | ${(bare / scale).toFixed(1)} ${unit} | ${layered.map((value) => ratio(value, bare)).join(" | ")} |`,
    );
  }
  const megabytes = (...paths: string[]) =>
    `${(paths.reduce((sum, path) => sum + statSync(path).size, 0) / 1e6).toFixed(2)} MB`;
  const [layer, preload] = ["libVkLayer_vkfd_interop.so", "libvkfd_preload.so"].map((name) => join(defaultLayer, name));
  console.log(
    `| Library size | | ${megabytes(layer)} | ${megabytes(layer, preload)} | ${megabytes("/usr/lib/chromium/libVkLayer_khronos_validation.so")} |`,
  );
}

export async function measurePreload(rounds: number) {
  const preloaded = { wrapper: [], env: { LD_PRELOAD: join(defaultLayer, "libvkfd_preload.so") } };
  const [bare, withPreload] = await bestOf(
    rounds,
    [setups[0], preloaded].map((setup) => () => measure(setup, "no Vulkan", lavapipe)),
  );
  console.log(
    `| \`dup\` and \`close\` with the preload library and no Vulkan | Without it | ${ratio(withPreload, bare)} |`,
  );
}

/** On the test driver, whose own cost is too small to hide the layer's. */
export async function measureGrowth(rounds: number) {
  const withEnv = (name: string, env: object) => () => measure(vkfd, name, testDriver, { env });
  const [few, many] = await bestOf(
    rounds,
    ["1000", "100000"].map((OBJECTS) => withEnv("among live objects", { OBJECTS })),
  );
  console.log(`| Cost per call with 100,000 live objects | 1,000 live objects | ${ratio(many, few)} |`);
  const [early, late] = await bestOf(
    1,
    ["10000", "1000000"].map((FRAMES) => withEnv("memory after frames", { FRAMES })),
  );
  console.log(`| Memory after a million frames | 10,000 frames | ${ratio(late, early)} |`);
}
