/** The variables that make a process load the layer and the preload library, beside what it already loads. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { layerName } from "../../registry/settings.js";
import { layerFiles, layerFolders } from "../build/layer-files.js";
import { listVariable } from "../common/user-folders.js";

const list = (...entries: string[]): string => [...new Set(entries)].join(":");

export function loaderVariables(layer: string): Record<string, string> {
  // The native word size comes first: an old loader takes the first manifest with the name, whatever it is for.
  const roots = [layer, join(layer, layerFolders.secondWordSize)].filter((root) =>
    existsSync(join(root, layerFolders.manifests)),
  );
  const folders = roots.length > 0 ? roots.map((root) => join(root, layerFolders.manifests)) : [layer];
  // With VK_LAYER_PATH set, the loader looks nowhere else.
  const searchPath = process.env.VK_LAYER_PATH === undefined ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH";
  const configFolders = process.env.XDG_CONFIG_DIRS ? listVariable("XDG_CONFIG_DIRS") : ["/etc/xdg"];
  return {
    [searchPath]: list(...folders, ...listVariable(searchPath)),
    // For loaders before 1.3.207, which lack VK_ADD_LAYER_PATH. Later ones see that both lead to the same folders.
    ...(roots.length > 0 && { XDG_CONFIG_DIRS: list(...roots, ...configFolders) }),
    VK_INSTANCE_LAYERS: list(layerName, ...listVariable("VK_INSTANCE_LAYERS")),
  };
}

export function preloadVariables(layer: string): Record<string, string> {
  const byPlatform = join(layer, layerFolders.preloadByPlatform, layerFiles.preload);
  const others = listVariable("LD_PRELOAD").filter((path) => !path.endsWith(layerFiles.preload));
  return {
    LD_PRELOAD: list(...others, existsSync(byPlatform) ? byPlatform : join(layer, layerFiles.preload)),
    // The preload library says so too, but a program may have default options of its own.
    ASAN_OPTIONS: `verify_asan_link_order=0:${process.env.ASAN_OPTIONS ?? ""}`,
  };
}
