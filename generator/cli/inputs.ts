/** Where the registry and the headers are. Light to load, as `vkfd run` needs it before every program. */
import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors.js";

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

function prefixes(): string[] {
  const sdk = process.env.VULKAN_SDK;
  return [...(sdk ? [sdk] : []), "/usr/local", "/usr"];
}

export function registryFolder({ registry }: ProjectOptions): string {
  if (registry !== undefined) return registry;
  const candidates = prefixes().map((prefix) => join(prefix, "share/vulkan/registry"));
  const found = candidates.find((folder) => existsSync(join(folder, "vk.xml")));
  if (found !== undefined) return found;
  throw new InputError(`no vk.xml in ${candidates.join(" or ")}; install libvulkan-dev, or pass --registry`);
}

export const coreHeader = "vulkan/vulkan_core.h";

export function headersFolder(options: ProjectOptions): string {
  const registry = registryFolder(options);
  const real = existsSync(registry) ? realpathSync(registry) : registry;
  // An installed tree, then a checkout of Vulkan-Headers, then the system.
  const defaults = [
    join(real, "../../../include"),
    join(real, "../include"),
    ...prefixes().map((p) => join(p, "include")),
  ];
  const candidates = options.headers === undefined ? defaults : [options.headers, join(options.headers, "..")];
  const found = candidates.find((folder) => existsSync(join(folder, coreHeader)));
  if (found !== undefined) return resolve(found);
  throw new InputError(
    options.headers === undefined
      ? `no ${coreHeader} was found; install libvulkan-dev, or pass --headers`
      : `${join(options.headers, coreHeader)}: does not exist`,
  );
}
