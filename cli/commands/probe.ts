import type { Command } from "commander";
import { addLayerOptions } from "../common/options.js";
import type { ProbeOptions } from "../probe/probe.js";

export function register(program: Command): void {
  const command = program
    .command("probe")
    .description("test how each installed driver handles descriptors")
    .option("--json", "print JSON")
    .option("--timeout <seconds>", "how long one step may take before it counts as hung", "5");
  addLayerOptions(command)
    .addHelpText("after", "\nExample:\n  VK_DRIVER_FILES=build/my_icd.json vkfd probe --json")
    .action(async (options: ProbeOptions) => {
      const { probeDrivers } = await import("../probe/probe.js");
      process.exitCode = await probeDrivers(options);
    });
}
