/** The same workloads bare and under each layer, alternating in one run. */
import { statSync } from "node:fs";
import { join } from "node:path";
import { defaultLayer } from "../support/paths.js";
import { bestOf, execute, lavapipe, measure, ratio, type Setup, setups, swiftShader, workloads } from "./measure.js";

const rows = [
  { title: "Record 1,000 `vkCmdFillBuffer`", name: "record", driver: lavapipe },
  { title: "Two submits, fence wait, reset", name: "submit", driver: lavapipe },
  { title: "Allocate, export, import, free", name: "memory", driver: lavapipe },
  { title: "The same in two threads, on two cores", name: "memory in two threads", driver: lavapipe, isThreaded: true },
  { title: "Import and free another process's memory", name: "memory from elsewhere", driver: lavapipe },
  { title: "An image, from export to bind in another process", name: "described image", driver: lavapipe },
  { title: "Create and destroy instance and device", name: "lifecycle", driver: lavapipe },
  { title: "Two submits, fence wait, reset (SwiftShader)", name: "submit", driver: swiftShader },
  { title: "Signal, export, import, wait (SwiftShader)", name: "semaphore", driver: swiftShader },
  { title: "Peak memory", name: "peak memory", driver: lavapipe, isMemory: true },
];

/** Outside the kernel, and without start-up: the difference between a longer run and a shorter. */
async function countInstructions(setup: Setup, name: string, driver: string) {
  const command = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null", workloads, name];
  const count = async (STRETCHES: string) =>
    Number(/Collected : (\d+)/.exec((await execute(setup, command, driver, { STRETCHES })).stderr)?.[1]);
  return (await count("3")) - (await count("1"));
}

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
