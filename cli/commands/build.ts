import { resolve } from "node:path";
import type { Command } from "commander";
import { layerName } from "../../registry/settings.js";
import { exitStatus } from "../common/exit-status.js";
import { addBuildOptions, type LayerOptions } from "../common/options.js";
import { note } from "../common/terminal.js";
import { addOutputOptions, checkOutput, type GenerateOptions } from "./generate.js";

export function register(program: Command): void {
  addOutputOptions(addBuildOptions(program.command("build")))
    .description("generate the layer and compile it, into layer/ under the output folder")
    .option("--32-bit", "build a layer for 32-bit programs too")
    .addHelpText("after", "\nExample:\n  vkfd build --out out")
    .action(async (options: GenerateOptions & Pick<LayerOptions, "32Bit">) => {
      const { buildProject, generateProject } = await import("../build/project.js");
      const project = generateProject(options);
      if (project.isRefused) process.exitCode = exitStatus.findings;
      else if (options.check) checkOutput(options.out, project.files);
      else {
        const layer = await buildProject(project, options, options.out);
        if (options["32Bit"]) await (await import("../build/32-bit.js")).add32BitLayer(options, options.out);
        note(`built; use it with VK_ADD_LAYER_PATH=${resolve(layer)} VK_INSTANCE_LAYERS=${layerName}`);
      }
    });
}
