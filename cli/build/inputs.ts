/** What a build takes from the machine: the registry, the headers and the compiler. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { noneIfUnreadable } from "../common/files.js";
import type { ProjectOptions } from "../common/options.js";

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

/** What CMake takes from the environment, and only when it first configures a tree. */
export function toolchain(): string[] {
  return ["CXX", "CXXFLAGS", "LDFLAGS", "CMAKE_BUILD_TYPE"].map((name) => process.env[name] ?? "");
}

/** By where distributions keep the 32-bit C++ library, as asking the compiler would slow every run. */
export function has32BitToolchain(): boolean {
  if (process.arch !== "x64") return false;
  const below = (folder: string): string[] =>
    noneIfUnreadable(() => readdirSync(folder)).map((name) => join(folder, name));
  const versions = ["/usr/lib/gcc", "/usr/lib64/gcc"].flatMap(below).flatMap(below);
  return ["/usr/lib32", ...versions.map((folder) => join(folder, "32"))].some((folder) =>
    existsSync(join(folder, "libstdc++.a")),
  );
}
