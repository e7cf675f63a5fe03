import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("doctor")
    .description("say whether the layer loads in this environment, why not, and what each device supports")
    .addHelpText("after", "\nExample:\n  VK_ADD_LAYER_PATH=out/layer vkfd doctor")
    .action(async () => {
      const { diagnose } = await import("../probe/doctor.js");
      process.exitCode = await diagnose();
    });
}
