/** Where the Vulkan loader looks for manifests on Linux. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { noneIfUnreadable } from "../common/files.js";
import { configHome, dataHome, listVariable } from "../common/user-folders.js";

function standardFolders(kind: string): string[] {
  const orElse = (variable: string, ...defaults: string[]): string[] =>
    process.env[variable] ? listVariable(variable) : defaults;
  const roots = [
    configHome(),
    ...orElse("XDG_CONFIG_DIRS", "/etc/xdg"),
    "/etc",
    dataHome(),
    ...orElse("XDG_DATA_DIRS", "/usr/local/share", "/usr/share"),
  ];
  return roots.map((root) => join(root, "vulkan", kind));
}

/** Each path is a manifest or a folder of them. Like the loader, this passes over what it cannot read. */
export function manifestsIn(paths: readonly string[]): string[] {
  const manifests = paths.flatMap((path) =>
    noneIfUnreadable(() =>
      statSync(path).isDirectory()
        ? readdirSync(path)
            .sort()
            .map((name) => join(path, name))
        : [path],
    ),
  );
  return [...new Set(manifests)].filter((path) => path.endsWith(".json"));
}

export function driverManifests(): string[] {
  const chosen = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].find((name) => process.env[name]);
  return manifestsIn(
    chosen ? listVariable(chosen) : [...listVariable("VK_ADD_DRIVER_FILES"), ...standardFolders("icd.d")],
  );
}

/** Where it looks unless VK_LAYER_PATH is set. */
export function usualLayerPaths(): string[] {
  return [...listVariable("VK_ADD_LAYER_PATH"), ...standardFolders("explicit_layer.d")];
}
