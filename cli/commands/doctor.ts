import type { Command } from "commander";
import { addRunLayerOptions, type LayerOptions } from "../common/options.js";

export function register(program: Command): void {
  addRunLayerOptions(program.command("doctor"))
    .description("say whether the layer loads in this environment, why not, and what each device supports")
    .addHelpText("after", "\nExample:\n  VK_ADD_LAYER_PATH=out/layer vkfd doctor")
    .action(async (options: LayerOptions) => {
      const { diagnose } = await import("../probe/doctor.js");
      process.exitCode = await diagnose(options);
    });
}
