/** Runs programs under the layer, on a rig, in an environment that the user's own settings do not reach. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, type TestContext } from "vitest";
import { runInGuest } from "../rigs/guest.js";
import { isChipRig, onChip } from "../rigs/mesa.js";
import type { Rig } from "./cases.js";
import { cli, client, defaultLayer } from "./paths.js";
import { need, scratch, world } from "./world.js";

type Context = Pick<TestContext, "skip">;

export interface RunOptions {
  rig?: Rig;
  layer?: string;
  /** With the preload library and track_ownership. */
  underRun?: boolean;
  env?: Record<string, string>;
  cwd?: string;
}

export const layerName = "VK_LAYER_VKFD_interop";

export const isInGuest = (rig: Rig) => rig === "guest" || rig === "guestTestDriver" || isChipRig(rig);

function manifestOf(context: Context, rig: Rig) {
  if (rig === "guest" || isChipRig(rig)) return need(context, "guest").drivers[rig];
  return need(context, rig === "guestTestDriver" ? "testDriver" : rig);
}

/** So that all tests build in one way. */
const toolchainVariables = Object.entries(process.env).filter(([name]) =>
  /^(PATH$|CXX$|CXXFLAGS$|CMAKE_|CCACHE_)/.test(name),
);

export function environmentOf(context: Context, rig: Rig): Record<string, string> {
  const { lavapipe, swiftShader, testDriver, guest } = world.rigs;
  const manifests = Object.entries({ lavapipe, swiftShader, testDriver, ...guest?.drivers });
  return {
    ...Object.fromEntries(toolchainVariables),
    HOME: world.scratch,
    XDG_RUNTIME_DIR: world.scratch,
    NODEVICE_SELECT: "1",
    MESA_SHADER_CACHE_DISABLE: "true",
    VK_DRIVER_FILES: manifestOf(context, rig),
    ...Object.fromEntries(manifests.map(([name, path]) => [`VKFD_TEST_MANIFEST_${name}`, path ?? ""])),
  };
}

export async function runOnRig(context: Context, command: string[], { rig = "lavapipe", env, cwd }: RunOptions = {}) {
  const full = { ...environmentOf(context, rig), ...env };
  const seconds = Number(process.env.VKFD_TEST_SECONDS ?? 600);
  if (isInGuest(rig)) {
    const job = { env: full, cwd, seconds: 2 * seconds };
    return runInGuest(need(context, "guest"), command, isChipRig(rig) ? onChip(rig, job) : job);
  }
  const options = { env: full, extendEnv: false, cwd: cwd ?? world.scratch, stripFinalNewline: false };
  const { exitCode, signal, stdout, stderr } = await execa(command[0], command.slice(1), {
    ...options,
    stdin: "ignore",
    reject: false,
    timeout: seconds * 1000,
    killSignal: "SIGKILL",
  });
  return { exitCode: exitCode ?? signal, stdout, stderr };
}

export function parseLines(text: string) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Fails unless the program exits with 0 and the layer was loaded, as a silent run would prove nothing otherwise. */
export async function runUnderLayer(context: Context, command: string[], options: RunOptions = {}) {
  const layer = options.layer ?? defaultLayer;
  const journal = join(scratch(), "journal");
  const preload = [options.env?.LD_PRELOAD, options.underRun && join(layer, "libvkfd_preload.so")].filter(Boolean);
  const env = {
    VK_ADD_LAYER_PATH: layer,
    VK_INSTANCE_LAYERS: layerName,
    VKFD_RUN_JOURNAL: journal,
    ...(options.underRun && { VK_VKFD_INTEROP_TRACK_OWNERSHIP: "true" }),
    ...options.env,
    LD_PRELOAD: preload.join(":"),
  };
  const result = await runOnRig(context, command, { ...options, env });
  const output = result.stdout + result.stderr;
  expect(result.exitCode, output).toBe(0);
  expect(existsSync(journal), `the layer was not loaded\n${output}`).toBe(true);
  const findings = parseLines(readFileSync(journal, "utf8"));
  return { ...result, output, findings, ids: findings.map(({ id }) => id) };
}

export function runClient(context: Context, name: string, options: RunOptions & { faulty?: boolean } = {}) {
  return runUnderLayer(context, [client, name, ...(options.faulty ? ["faulty"] : [])], options);
}

/** Runs the command itself, as a user would. */
export async function vkfd(args: string[], options: { cwd?: string; env?: Record<string, string> } = {}) {
  const { exitCode, stdout, stderr } = await execa("node", [cli, ...args], {
    cwd: world.scratch,
    ...options,
    reject: false,
  });
  return { exitCode, stdout, stderr };
}
