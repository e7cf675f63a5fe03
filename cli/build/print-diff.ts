import { diffWords } from "diff";
import { scope } from "../../registry/scope.js";
import { type Change, diffRequirements } from "../../generator/analysis/diff.js";
import { idsOfRules } from "../../generator/lower/rules.js";
import { formatVersion, type Registry, type Requirement } from "../../generator/model/registry.js";
import { ownersInScope, requirementsOf } from "../../generator/select/selection.js";
import { rulesOnSharedObjects } from "../../generator/select/shared-objects.js";
import { sentenceOf } from "../../generator/model/wording.js";
import { printable } from "../../generator/base/characters.js";
import { loadRegistry } from "./load.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { paint } from "../common/terminal.js";

/** The marks are those of `git diff --word-diff`, so they survive a pipe. */
function markWords(before: Requirement, after: Requirement): string {
  const parts = diffWords(sentenceOf(before), sentenceOf(after)).map(({ value, added, removed }) => {
    const words = printable(value);
    if (added) return paint("green", `{+${words}+}`);
    return removed ? paint("red", `[-${words}-]`) : words;
  });
  return parts.join("");
}

function describe(change: Change): string {
  const heading = (ids: string): string => `${paint("bold", change.kind)} ${printable(ids)}\n  `;
  switch (change.kind) {
    case "added":
      return heading(change.after.vuid) + printable(sentenceOf(change.after));
    case "removed":
      return heading(change.before.vuid) + printable(sentenceOf(change.before));
    case "renumbered":
      return heading(`${change.before.vuid} -> ${change.after.vuid}`) + markWords(change.before, change.after);
    case "reworded":
      return heading(change.after.vuid) + markWords(change.before, change.after);
  }
}

export function printDiff(olderFolder: string, newerFolder: string): void {
  const [older, newer] = [loadRegistry(olderFolder), loadRegistry(newerFolder)];
  const { language, rules } = readPackageSources();
  const ruleIds = idsOfRules(
    language,
    rules.map((file) => ({ ...file, isBuiltIn: true })),
  );
  const relevant = (registry: Registry): Requirement[] => [
    ...new Set([
      ...requirementsOf(registry, ownersInScope(registry, scope)),
      ...rulesOnSharedObjects(registry).flatMap(({ requirement, setAsideFor }) => (setAsideFor ? [] : requirement)),
      ...ruleIds.flat().flatMap((id) => registry.requirements.get(id) ?? []),
    ]),
  ];
  const changes = diffRequirements(relevant(older), relevant(newer), ruleIds);
  for (const change of changes) console.log(`${describe(change)}\n`);
  console.log(`${changes.length} changes from ${formatVersion(older.version)} to ${formatVersion(newer.version)}`);
}
