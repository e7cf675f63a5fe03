import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { layerName } from "../../registry/settings.js";
import { readText, withFile } from "../common/files.js";
import { copyLayer, layerFiles } from "../build/layer-files.js";
import { addLayerOptions, type LayerOptions } from "../common/options.js";
import { replaceFiles } from "../common/output.js";
import { note, warn } from "../common/terminal.js";
import { dataHome } from "../common/user-folders.js";

function installedPaths(): { libraries: string; manifest: string } {
  return {
    libraries: join(dataHome(), "vkfd"),
    manifest: join(dataHome(), "vulkan/explicit_layer.d", layerFiles.manifest),
  };
}

async function install(options: LayerOptions): Promise<void> {
  const { obtainLayer } = await import("../build/cache.js");
  const built = await obtainLayer({ ...options, "32Bit": false });
  const { libraries, manifest } = installedPaths();
  copyLayer(built, libraries, Object.values(layerFiles));

  const description = JSON.parse(readText(join(built, layerFiles.manifest))) as { layer: { library_path: string } };
  description.layer.library_path = join(libraries, layerFiles.library);
  replaceFiles([{ path: manifest, content: `${JSON.stringify(description, undefined, 2)}\n` }]);
  note(`installed ${manifest}; use it with VK_INSTANCE_LAYERS=${layerName}`);
  if (process.env.VK_LAYER_PATH !== undefined) warn("VK_LAYER_PATH is set, so the loader will not look there");
}

function uninstall(): void {
  const { libraries, manifest } = installedPaths();
  const present = [manifest, ...Object.values(layerFiles).map((name) => join(libraries, name))].filter(existsSync);
  for (const path of present) {
    withFile(path, "remove it", () => {
      rmSync(path);
    });
  }
  if (existsSync(libraries) && readdirSync(libraries).length === 0) rmdirSync(libraries);
  note(present.length > 0 ? `removed ${manifest} and its libraries` : "the layer is not installed");
}

export function register(program: Command): void {
  addLayerOptions(program.command("install"))
    .description("put the layer in your own layer folder, where the Vulkan loader finds it")
    .addHelpText("after", `\nExample:\n  vkfd install && VK_INSTANCE_LAYERS=${layerName} ./my-program`)
    .action(install);
  program
    .command("uninstall")
    .description("remove what vkfd install put there")
    .addHelpText("after", "\nExample:\n  vkfd uninstall")
    .action(uninstall);
}
