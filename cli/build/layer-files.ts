/** A built layer's folder. templates/cmake/layout.cmake.hbs makes it. */
import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { withFile } from "../common/files.js";
import { replaceFiles } from "../common/output.js";
import { filesBelow } from "./stamp.js";

/** Every layer has these. One of release 0.1 has nothing else. */
export const layerFiles = {
  library: "libVkLayer_vkfd_interop.so",
  preload: "libvkfd_preload.so",
  manifest: "VkLayer_vkfd_interop.json",
} as const;

export const layerFolders = {
  /** Where every loader looks, below each folder of XDG_CONFIG_DIRS. */
  manifests: "vulkan/explicit_layer.d",
  /** The 32-bit layer, or its stand-in, with manifests of its own. */
  secondWordSize: "32",
  /** The dynamic linker replaces the last part with a name that tells the word sizes apart. */
  preloadByPlatform: "platforms/$PLATFORM",
} as const;

/** Replaces files and never rewrites one in place, as a running program may have it mapped. */
export function copyLayer(
  from: string,
  to: string,
  paths = filesBelow(from).map((path) => relative(from, path)),
): void {
  const read = (path: string): Buffer => withFile(path, "read it", () => readFileSync(path));
  const files = paths.map((name) => ({ path: join(to, name), content: read(join(from, name)) }));
  replaceFiles(files.filter(({ path, content }) => !existsSync(path) || !read(path).equals(content)));
}
