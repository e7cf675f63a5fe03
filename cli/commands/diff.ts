import type { Command } from "commander";

export function register(program: Command): void {
  program
    .command("diff")
    .description("show the rules in scope that were added, removed, renumbered or reworded between two registries")
    .argument("<old>", "folder with the older vk.xml and validusage.json")
    .argument("<new>", "folder with the newer ones")
    .addHelpText("after", '\nExample:\n  vkfd diff /usr/share/vulkan/registry "$VULKAN_SDK/share/vulkan/registry"')
    .action(async (older: string, newer: string) => {
      const { printDiff } = await import("../build/print-diff.js");
      printDiff(older, newer);
    });
}
