/** Builds the layer and the probe on first use, and keeps them for as long as their inputs stay the same. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { packageRoot } from "../../generator/package/manifest.js";
import { noneIfUnreadable } from "../common/files.js";
import type { LayerOptions } from "../common/options.js";
import { cacheHome } from "../common/user-folders.js";
import type { CacheEntry } from "./fill-cache.js";
import { coreHeader, has32BitToolchain, headersFolder, registryFolder, toolchain } from "./inputs.js";
import { layerFiles } from "./layer-files.js";
import { filesBelow, stampOf } from "./stamp.js";

/** tsc's declarations and the editors' own files, which may even be dangling links, make no difference. */
function packageFiles(...folders: string[]): string[] {
  return folders
    .flatMap((folder) => filesBelow(join(packageRoot, folder)))
    .filter((path) => !/\/dist\/.*\.d\.ts$|\/\.[^/]*$/.test(path.slice(packageRoot.length)));
}

/** Folders are named after their inputs' contents, so they outlive a reinstall. A stamp spares reading those again. */
export async function cached({ name, files, choices, build }: Omit<CacheEntry, "root" | "stamp">): Promise<string> {
  const root = join(cacheHome(), "vkfd");
  const all = [process.arch, ...toolchain(), ...choices];
  const { text, isSettled } = stampOf(files);
  const stamp = { name: "inputs.txt", text: `${JSON.stringify(all)}\n${text}\n` };

  const stampIn = (folder: string): string =>
    noneIfUnreadable(() => [readFileSync(join(root, folder, stamp.name), "utf8")]).join();
  const known = noneIfUnreadable(() => readdirSync(root)).find(
    (folder) => folder.startsWith(name) && stampIn(folder) === stamp.text,
  );
  if (known !== undefined) return join(root, known);

  const { fillCache } = await import("./fill-cache.js");
  return fillCache({ root, name, files, choices: all, build, stamp: isSettled ? stamp : undefined });
}

/** The folder with the layer's library, its manifest and the preload library. */
export async function obtainLayer(options: LayerOptions): Promise<string> {
  if (options.layer !== undefined) {
    const missing = Object.values(layerFiles).find((name) => !existsSync(join(options.layer ?? "", name)));
    if (missing !== undefined)
      throw new InputError(`${options.layer}: has no ${missing}; give the layer/ folder of vkfd build`);
    return resolve(options.layer);
  }
  const wants32Bit = options["32Bit"] ?? has32BitToolchain();
  const files = [
    ...["vk.xml", "validusage.json"].map((name) => join(registryFolder(options), name)),
    join(headersFolder(options), coreHeader),
    ...(options.rules ?? []),
    ...packageFiles("dist/cli/build", "dist/generator", "dist/registry", "layer-cpp", "registry", "templates"),
  ];
  return cached({
    name: "layer",
    files,
    choices: [String(wants32Bit)],
    build: async (scratch) => {
      const { buildProject, generateProject } = await import("./project.js");
      const { add32BitLayer, try32BitLayer } = await import("./32-bit.js");
      const layer = await buildProject(generateProject(options), options, scratch);
      if (wants32Bit) await (options["32Bit"] ? add32BitLayer : try32BitLayer)(options, scratch);
      return layer;
    },
  });
}

/** The program that exercises drivers. */
export async function obtainProbe(options: LayerOptions): Promise<string> {
  const headers = headersFolder(options);
  const folder = await cached({
    name: "probe",
    files: [join(headers, coreHeader), ...packageFiles("probe-cpp")],
    choices: [],
    build: async (build) => {
      const { buildWithCMake } = await import("./cmake.js");
      const definitions = { VKFD_VULKAN_INCLUDE_DIR: headers };
      await buildWithCMake({ source: join(packageRoot, "probe-cpp"), build, what: "the probe", definitions });
      return join(build, "bin");
    },
  });
  return join(folder, "vkfd-probe");
}
