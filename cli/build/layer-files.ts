import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { withFile } from "../common/files.js";
import { replaceFiles } from "../common/output.js";

export const layerFiles = {
  library: "libVkLayer_vkfd_interop.so",
  preload: "libvkfd_preload.so",
  manifest: "VkLayer_vkfd_interop.json",
} as const;

/** Replaces files and never rewrites one in place, as a running program may have it mapped. */
export function copyLayer(from: string, to: string): void {
  const read = (path: string): Buffer => withFile(path, "read it", () => readFileSync(path));
  const files = Object.values(layerFiles).map((name) => ({ path: join(to, name), content: read(join(from, name)) }));
  replaceFiles(files.filter(({ path, content }) => !existsSync(path) || !read(path).equals(content)));
}
