/** The ways to run a workload, and to compare them. */
import { execa } from "execa";
import { khronosFolder, lavapipeManifest, swiftShaderManifest } from "../rigs/host.js";
import { built, cli, defaultLayer } from "../support/paths.js";

export interface Setup {
  wrapper: string[];
  env: Record<string, string>;
}

export const workloads = built("clients/workloads");
export const [lavapipe, swiftShader, testDriver] = [
  lavapipeManifest(),
  swiftShaderManifest(),
  built("clients/test_driver.json"),
];
export const vkfd: Setup = {
  wrapper: [],
  env: { VK_ADD_LAYER_PATH: defaultLayer, VK_INSTANCE_LAYERS: "VK_LAYER_VKFD_interop" },
};
export const bare: Setup = { wrapper: [], env: {} };
export const underRun = (...options: string[]): Setup => ({
  wrapper: ["node", cli, "run", "--layer", defaultLayer, "--fail-on-warnings", ...options, "--"],
  env: {},
});
export const setups: Setup[] = [
  bare,
  vkfd,
  underRun(),
  { wrapper: [], env: { VK_ADD_LAYER_PATH: khronosFolder(), VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation" } },
];

export async function execute({ wrapper, env }: Setup, command: string[], driver: string, extra = {}) {
  const [file, ...args] = [...wrapper, ...command];
  const result = await execa(file, args, { env: { NODEVICE_SELECT: "1", VK_DRIVER_FILES: driver, ...env, ...extra } });
  // A message would be timed along with the work.
  if (!/^[\d.]+$/.test(result.stdout)) throw new Error(`${command.join(" ")} did not run cleanly:\n${result.stdout}`);
  return result;
}

export async function measure(setup: Setup, name: string, driver: string, { isThreaded = false, env = {} } = {}) {
  const pinning = isThreaded ? [] : ["taskset", "--cpu-list", "0"];
  return Number((await execute(setup, [...pinning, workloads, name], driver, env)).stdout);
}

export async function bestOf(rounds: number, contenders: (() => Promise<number>)[]) {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) best[index] = Math.min(best[index], await contender());
  }
  return best;
}

export const ratio = (value: number, base: number) => `${(value / base).toFixed(2)}x`;

export const printRatio = (measured: string, against: string, value: number, base: number) =>
  console.log(`| ${measured} | ${against} | ${ratio(value, base)} |`);
