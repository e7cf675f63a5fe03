/** The pipeline up to, but not including, rendering: read, select, lower. */
import { runtimeNeeds } from "../../registry/runtime.js";
import { scope as defaultScope } from "../../registry/scope.js";
import type { Check } from "../lower/check.js";
import { computeCoverage, type RuleCoverage } from "./coverage.js";
import type { Helper } from "../lower/helpers.js";
import { chainCovers, lowerImplicit } from "../lower/implicit.js";
import type { Language } from "../lower/program.js";
import { compileRules, parseRules } from "../lower/rules.js";
import { TextBuilder } from "../lower/message-text.js";
import type { Registry } from "../model/registry.js";
import { deriveImplicitChecks } from "../select/implicit.js";
import { select, type Selection } from "../select/selection.js";
import type { TextFile } from "../base/text-file.js";

/** The package's own files that generation reads. */
export interface PackageSources {
  readonly language: Language;
  readonly rules: readonly TextFile[];
  readonly templates: readonly TextFile[];
  readonly runtime: readonly TextFile[];
}

export interface Analysis {
  readonly selection: Selection;
  readonly checks: readonly Check[];
  readonly helpers: readonly Helper[];
  readonly events: readonly string[];
  readonly printedEnums: ReadonlySet<string>;
  readonly coverage: readonly RuleCoverage[];
  /** Where the rules have fallen behind the registry. */
  readonly warnings: readonly string[];
}

export function analyze(
  registry: Registry,
  sources: Pick<PackageSources, "language" | "rules">,
  teamRules: readonly TextFile[] = [],
  scope: readonly string[] = defaultScope,
): Analysis {
  const files = [
    ...sources.rules.map((file) => ({ ...file, isBuiltIn: true })),
    ...teamRules.map((file) => ({ ...file, isBuiltIn: false })),
  ];
  const parsed = parseRules(registry, sources.language, files);
  const selection = select(registry, scope, runtimeNeeds, parsed.targets);
  const text = new TextBuilder(registry);
  const rules = compileRules(parsed, selection, text);
  const checks = [...lowerImplicit(registry, deriveImplicitChecks(selection), text), ...rules.checks];
  const coverage = computeCoverage(selection, checks, [...chainCovers(selection), ...rules.covers]);
  const unchecked = coverage.filter(({ status }) => status === "unchecked");
  return {
    selection,
    checks,
    helpers: rules.helpers,
    events: rules.events,
    printedEnums: new Set([...runtimeNeeds.prints, ...text.printedEnums]),
    coverage,
    warnings: [...parsed.warnings, ...unchecked.map(({ vuid }) => `${vuid} is in scope, but no rule checks it`)],
  };
}
