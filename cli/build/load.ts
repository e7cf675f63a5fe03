/** Reads the user's files into the core. */
import { join } from "node:path";
import { type Analysis, analyze, type PackageSources } from "../../generator/analysis/analysis.js";
import type { Registry } from "../../generator/model/registry.js";
import { limits } from "../../generator/read/limits.js";
import { readRegistry } from "../../generator/read/registry.js";
import type { TextFile } from "../../generator/base/text-file.js";
import { readText } from "../common/files.js";
import { registryFolder } from "./inputs.js";
import type { ProjectOptions } from "../common/options.js";
import { readPackageSources } from "../../generator/package/sources.js";

export function loadRegistry(folder: string): Registry {
  const load = (name: string, maxBytes: number): TextFile => {
    const path = join(folder, name);
    return { path, text: readText(path, maxBytes) };
  };
  return readRegistry({
    vkXml: load("vk.xml", limits.vkXmlBytes),
    validUsage: load("validusage.json", limits.validUsageBytes),
  });
}

export function loadAnalysis(options: ProjectOptions, sources: PackageSources = readPackageSources()): Analysis {
  const rules = (options.rules ?? []).map((path) => ({ path, text: readText(path) }));
  return analyze(loadRegistry(registryFolder(options)), sources, rules);
}
