/** Generates the layer's project and builds it. */
import { join } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { formatVersion, type Version } from "../../generator/model/registry.js";
import { renderProject } from "../../generator/render/project.js";
import type { TextFile } from "../../generator/base/text-file.js";
import { readText } from "../common/files.js";
import { coreHeader, headersFolder } from "./inputs.js";
import { copyLayer } from "./layer-files.js";
import { loadAnalysis } from "./load.js";
import type { ProjectOptions } from "../common/options.js";
import { writeOutput } from "../common/output.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { note, warn } from "../common/terminal.js";

export interface Project {
  readonly version: Version;
  readonly files: readonly TextFile[];
  /** Whether --strict forbids going on. */
  readonly isRefused: boolean;
}

export function generateProject(options: ProjectOptions): Project {
  const sources = readPackageSources();
  const analysis = loadAnalysis(options, sources);
  analysis.warnings.forEach(warn);
  const isRefused = options.strict === true && analysis.warnings.length > 0;
  if (isRefused) note("--strict does not allow warnings, so nothing is written");
  return { version: analysis.selection.registry.version, files: renderProject(analysis, sources), isRefused };
}

export function writeProject({ version, files }: Project, out: string): void {
  const written = writeOutput(out, files);
  note(`generated ${out} for Vulkan ${formatVersion(version)}: ${written} of ${files.length} files changed`);
}

function checkHeaders(folder: string, version: Version): void {
  const path = join(folder, coreHeader);
  const header = readText(path);
  const release = /VK_HEADER_VERSION_COMPLETE\s+VK_MAKE_API_VERSION\(\d+, (\d+), (\d+),/.exec(header)?.slice(1);
  const patch = /#define VK_HEADER_VERSION (\d+)/.exec(header)?.[1];
  const found = release && patch ? [...release, patch].join(".") : "unknown";
  if (found !== formatVersion(version)) {
    throw new InputError(`${path}: is version ${found}, but the registry is ${formatVersion(version)}; pass --headers`);
  }
}

/** Returns the folder with the built layer. */
export async function buildProject(project: Project, options: ProjectOptions, out: string): Promise<string> {
  const headers = headersFolder(options);
  checkHeaders(headers, project.version);
  writeProject(project, out);

  const { buildWithCMake } = await import("./cmake.js");
  const [build, layer] = [join(out, "build"), join(out, "layer")];
  await buildWithCMake({ source: out, build, what: "the layer", definitions: { VKFD_VULKAN_INCLUDE_DIR: headers } });
  copyLayer(join(build, "layer"), layer);
  return layer;
}
