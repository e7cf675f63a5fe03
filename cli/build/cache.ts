/** Builds the layer and the probe on first use, and keeps them for as long as their inputs stay the same. */
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { makeFolder, readText, withFile } from "../common/files.js";
import { coreHeader, headersFolder, registryFolder, toolchain } from "./inputs.js";
import { layerFiles } from "./layer-files.js";
import type { LayerOptions } from "../common/options.js";
import { listPackageFolder } from "../../generator/package/sources.js";
import { packageRoot } from "../../generator/package/manifest.js";
import { note } from "../common/terminal.js";
import { cacheHome } from "../common/user-folders.js";

function packageContents(...folders: string[]): Buffer[] {
  return folders.flatMap((folder) =>
    listPackageFolder(folder).map((path) => readFileSync(join(packageRoot, folder, path))),
  );
}

/** The registry is too large to read before every program. */
function fileStamp(path: string): string {
  const { size, mtimeMs } = withFile(path, "read it", () => statSync(path));
  return `${resolve(path)} ${size} ${Math.floor(mtimeMs)}`;
}

/** `build` gets a scratch folder, and returns the one inside it that is to be kept. */
async function cached(
  name: string,
  inputs: readonly (string | Buffer)[],
  build: (scratch: string) => Promise<string>,
): Promise<string> {
  const hash = createHash("sha256");
  for (const input of [process.arch, ...toolchain(), ...inputs]) hash.update(input).update("\0");
  const root = join(cacheHome(), "vkfd");
  const folder = join(root, `${name}-${hash.digest("hex").slice(0, 16)}`);
  if (existsSync(folder)) return folder;

  makeFolder(root);
  const scratch = withFile(root, "write the cache there (XDG_CACHE_HOME moves it)", () =>
    mkdtempSync(`${folder}.tmp-`),
  );
  note(`the ${name} is built once, into ${folder}`);
  // The lock only spares the work when many tests start at once. The rename is what makes the folder whole or absent.
  const { lock } = await import("proper-lockfile");
  const retries = { retries: 7200, factor: 1, minTimeout: 250 };
  const release = await lock(folder, { realpath: false, stale: 30_000, retries, onCompromised: () => undefined });
  try {
    const made = existsSync(folder) ? undefined : await build(scratch);
    if (made !== undefined && !existsSync(folder)) renameSync(made, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    await release().catch(() => undefined);
  }
  return folder;
}

/** The folder with the layer's library, its manifest and the preload library. */
export async function obtainLayer(options: LayerOptions): Promise<string> {
  if (options.layer !== undefined) {
    const missing = Object.values(layerFiles).find((name) => !existsSync(join(options.layer ?? "", name)));
    if (missing !== undefined)
      throw new InputError(`${options.layer}: has no ${missing}; give the layer/ folder of vkfd build`);
    return resolve(options.layer);
  }
  const registry = ["vk.xml", "validusage.json"].map((name) => join(registryFolder(options), name));
  const inputs = [
    ...[...registry, join(headersFolder(options), coreHeader)].map(fileStamp),
    ...(options.rules ?? []).map((path) => readText(path)),
    ...packageContents("dist", "layer-cpp", "registry", "templates"),
  ];
  return cached("layer", inputs, async (scratch) => {
    const { buildProject, generateProject } = await import("./project.js");
    return buildProject(generateProject(options), options, scratch);
  });
}

/** The program that exercises drivers. */
export async function obtainProbe(options: LayerOptions): Promise<string> {
  const headers = headersFolder(options);
  const folder = await cached(
    "probe",
    [fileStamp(join(headers, coreHeader)), ...packageContents("probe-cpp")],
    async (build) => {
      const { buildWithCMake } = await import("./cmake.js");
      const definitions = { VKFD_VULKAN_INCLUDE_DIR: headers };
      await buildWithCMake({ source: join(packageRoot, "probe-cpp"), build, what: "the probe", definitions });
      return join(build, "bin");
    },
  );
  return join(folder, "vkfd-probe");
}
