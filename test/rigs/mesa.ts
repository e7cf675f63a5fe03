/** The guest's drivers: lavapipe 25, and Debian 13's RADV and NVK on the chips that drm-shim and drm-bridge/ play. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWithCMake } from "../../cli/build/cmake.js";
import { built, root } from "../support/paths.js";
import { unpack } from "./debian.js";

export const mesaPackages = ["mesa-vulkan-drivers", "mesa-drm-shim", "libvulkan1"];

const libraries = "/usr/lib/x86_64-linux-gnu";

const kernelDrivers = { radv: "amdgpu", nvk: "nouveau" };

/** Both are always set, as a case may start a program on the other chip. */
const models = { AMDGPU_GPU_ID: "navi21", NOUVEAU_CHIPSET: "162" };

export type ChipRig = keyof typeof kernelDrivers;

export const isChipRig = (rig: string): rig is ChipRig => rig in kernelDrivers;

/** The same job, in processes that see the chip. */
export function onChip<Job extends { env: Record<string, string> }>(rig: ChipRig, job: Job) {
  const kernelDriver = kernelDrivers[rig];
  // Last, where the kernel would be.
  const preload = [
    job.env.LD_PRELOAD,
    built(`drm-bridge/lib${kernelDriver}_bridge.so`),
    `${libraries}/lib${kernelDriver}_noop_drm_shim.so`,
  ];
  return {
    ...job,
    root: "trixie" as const,
    env: { ...models, ...job.env, LD_PRELOAD: preload.filter(Boolean).join(":") },
  };
}

/** The kernel's headers that drm-bridge/ needs, as Debian 12's are older than NVK. */
export const drmHeaders = async () => join(await unpack("trixie", "linux-libc-dev"), "usr/include/drm");

export async function buildBridge() {
  const [source, build] = [join(root, "test/rigs/drm-bridge"), built("drm-bridge")];
  await buildWithCMake({ source, build, what: "the DRM bridge", definitions: { DRM_HEADERS: await drmHeaders() } });
}

export async function writeManifests(folder: string) {
  function write(name: string, library: string) {
    const manifest = join(folder, `${name}.json`);
    const ICD = { library_path: library, api_version: "1.4.305" };
    writeFileSync(manifest, JSON.stringify({ file_format_version: "1.0.0", ICD }));
    return manifest;
  }
  const backports = await unpack("bookworm-backports", "mesa-vulkan-drivers");
  return {
    guest: write("lavapipe-25", join(backports, libraries, "libvulkan_lvp.so")),
    radv: write("radv", `${libraries}/libvulkan_radeon.so`),
    nvk: write("nvk", `${libraries}/libvulkan_nouveau.so`),
  };
}
