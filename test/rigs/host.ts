/** The drivers and the peer layer that run on this machine itself. */
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { built } from "../support/paths.js";

function existing(path: string, packageName: string) {
  if (!existsSync(path)) throw new Error(`${path} is missing; install ${packageName}`);
  return path;
}

export function lavapipeManifest() {
  const folder = existing("/usr/share/vulkan/icd.d", "mesa-vulkan-drivers");
  const manifests = readdirSync(folder).filter((name) => name.startsWith("lvp_icd"));
  return existing(
    join(folder, manifests.find((name) => !name.includes("i686")) ?? "lvp_icd.json"),
    "mesa-vulkan-drivers",
  );
}

export const swiftShaderManifest = () => existing("/usr/lib/chromium/vk_swiftshader_icd.json", "chromium-common");

/** Debian 12's own package of that layer is too old to be a fair peer; Chromium ships a recent one, with no manifest. */
export function khronosFolder() {
  const layer = {
    name: "VK_LAYER_KHRONOS_validation",
    type: "GLOBAL",
    library_path: existing("/usr/lib/chromium/libVkLayer_khronos_validation.so", "chromium-common"),
    api_version: "1.4.0",
    implementation_version: "1",
    description: "The Khronos validation layer, from Chromium",
  };
  mkdirSync(built("khronos"), { recursive: true });
  writeFileSync(built("khronos/layer.json"), JSON.stringify({ file_format_version: "1.2.0", layer }));
  return built("khronos");
}
