/** Builds the layer and the clients, and sets up each rig, once for the whole run. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import type { TestProject } from "vitest/node";
import { buildWithCMake } from "../../cli/build/cmake.js";
import { unpack } from "../rigs/debian.js";
import { type Guest, offerGuest } from "../rigs/guest.js";
import { khronosFolder, lavapipeManifest, swiftShaderManifest } from "../rigs/host.js";
import { cheapBuilds } from "./cheap-builds.js";
import { built, cli, root } from "./paths.js";

export interface Rigs {
  /** Driver manifests. */
  lavapipe: string;
  swiftShader: string;
  testDriver: string;
  guest: Guest;
  /** The folder with the manifest of a recent Khronos validation layer. */
  khronos: string;
  /** The prefix of Debian 13's headers and registry. */
  trixie: string;
  clang: string;
  /** vulkaninfo, vkcube and FFmpeg. */
  programs: string;
  /** Tests that build a layer of their own. */
  slow: true;
}

export interface TestWorld {
  scratch: string;
  rigs: Partial<Rigs>;
  /** Why each missing rig is missing. */
  reasons: Partial<Record<keyof Rigs, string>>;
}

declare module "vitest" {
  interface ProvidedContext {
    world: TestWorld;
  }
}

const which = async (...names: string[]) => (await execa("which", names)).stdout;

const buildLayer = () => execa("node", [cli, "build", "--strict"], { cwd: root, stderr: "inherit" });

function buildClients(newerPrefix?: string) {
  const definitions = { NEWER_HEADERS: newerPrefix ? join(newerPrefix, "include") : "" };
  return buildWithCMake({ source: join(root, "test"), build: built("clients"), what: "the test clients", definitions });
}

export default async function setUp(project: TestProject) {
  const world: TestWorld = { scratch: mkdtempSync(join(tmpdir(), "vkfd-test-")), rigs: {}, reasons: {} };
  let stopGuest = async () => {};

  async function tearDown() {
    await stopGuest();
    rmSync(world.scratch, { recursive: true, force: true });
  }

  async function offer<Name extends keyof Rigs>(
    name: Name,
    isQuick: boolean,
    make: () => Rigs[Name] | Promise<Rigs[Name]>,
  ) {
    try {
      if (process.env.VKFD_TEST_QUICK && !isQuick) throw new Error("left out of the quick subset");
      world.rigs[name] = await make();
    } catch (error) {
      if (process.env.CI === "true") throw new Error(`CI needs the rig "${name}"`, { cause: error });
      world.reasons[name] = (error as Error).message;
      console.error(`SKIPPING every test that needs the rig "${name}": ${world.reasons[name]}`);
    }
  }

  await offer("trixie", false, async () => join(await unpack("trixie", "libvulkan-dev"), "usr"));

  async function offerOthers() {
    await offer("lavapipe", true, lavapipeManifest);
    await offer("swiftShader", true, swiftShaderManifest);
    await offer("testDriver", true, () => built("clients/test_driver.json"));
    await offer("khronos", false, khronosFolder);
    await offer("clang", false, () => which("clang++"));
    await offer("programs", false, () => which("vulkaninfo", "vkcube", "xvfb-run", "ffmpeg"));
    await offer("slow", false, () => true);
    await offer("guest", false, async () => {
      const { guest, stop } = await offerGuest(world.scratch);
      stopGuest = stop;
      return guest;
    });
  }

  // At once, as fetching and the layer's build each leave a core idle. A failure must not leave the others running.
  const steps = [buildLayer(), buildClients(world.rigs.trixie), offerOthers()];
  await Promise.allSettled(steps);
  try {
    await Promise.all(steps);
  } catch (error) {
    await tearDown();
    throw error;
  }
  // The tests' processes inherit these.
  Object.assign(process.env, await cheapBuilds(world.rigs.clang));
  project.provide("world", world);
  return tearDown;
}
