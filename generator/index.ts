/** The library: registry text in, files out. */
import { analyze } from "./analysis/analysis.js";
import { readPackageSources } from "./package/sources.js";
import type { RuleCoverage } from "./analysis/coverage.js";
import { readRegistry } from "./read/registry.js";
import { renderProject } from "./render/project.js";
import type { TextFile } from "./base/text-file.js";

export { InputError } from "./base/errors.js";
export type { RuleCoverage, TextFile };

export interface GenerateInput {
  /** The text of vk.xml. */
  readonly vkXml: string;
  /** The text of validusage.json, of the same version. */
  readonly validUsageJson: string;
  /** A team's own rule files. Their paths name them in errors, and resolve imports among them. */
  readonly rules?: readonly TextFile[];
}

export interface Generated {
  /** A self-contained CMake project. Paths are relative to its folder. */
  readonly files: readonly TextFile[];
  /** Where the rules have fallen behind this registry. `vkfd generate --strict` fails on any. */
  readonly warnings: readonly string[];
  readonly coverage: readonly RuleCoverage[];
}

/**
 * Generates the layer's sources. It writes nothing, and reads only the package's own templates, rules and runtime.
 * @throws InputError if the registry or a rule is faulty; the message names the file and the cause.
 */
export function generate({ vkXml, validUsageJson, rules }: GenerateInput): Generated {
  const sources = readPackageSources();
  const registry = readRegistry({
    vkXml: { path: "vk.xml", text: vkXml },
    validUsage: { path: "validusage.json", text: validUsageJson },
  });
  const analysis = analyze(registry, sources, rules);
  return { files: renderProject(analysis, sources), warnings: analysis.warnings, coverage: analysis.coverage };
}
