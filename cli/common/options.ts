/** Options that several commands share. */
import { type Command, Option } from "commander";

export interface ProjectOptions {
  readonly registry?: string | undefined;
  readonly headers?: string | undefined;
  readonly rules?: readonly string[] | undefined;
  readonly strict?: boolean | undefined;
}

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addRegistryOptions(command: Command): Command {
  return command
    .option("--registry <dir>", "folder with vk.xml and validusage.json (default: the SDK's, else the system's)")
    .option("--rules <file>", "add your own rules; may be repeated", repeatable);
}

export function addBuildOptions(command: Command): Command {
  return addRegistryOptions(command).option(
    "--headers <dir>",
    "folder with vulkan/vulkan_core.h (default: the one installed beside the registry)",
  );
}

export interface LayerOptions extends ProjectOptions {
  readonly layer?: string | undefined;
  readonly "32Bit"?: boolean | undefined;
}

export function addLayerOptions(command: Command): Command {
  const prebuilt = new Option("--layer <dir>", "use the layer that vkfd build put in this folder, and build none");
  return addBuildOptions(command).addOption(prebuilt.conflicts(["registry", "headers", "rules", "32Bit"]));
}

/** For the layer that `vkfd run` uses. */
export function addRunLayerOptions(command: Command): Command {
  return addLayerOptions(command)
    .option("--32-bit", "build a layer for 32-bit programs too (default: if a 32-bit toolchain is installed)")
    .option("--no-32-bit", "leave 32-bit programs unchecked, and build in half the time");
}

export interface VerdictOptions {
  readonly failOnWarnings?: boolean;
  readonly suppressions?: readonly string[];
}

export function addVerdictOptions(command: Command): Command {
  return command
    .option("--fail-on-warnings", "exit with 1 on warnings too")
    .option("--suppressions <file>", "leave out the known findings that the file lists; may be repeated", repeatable);
}
