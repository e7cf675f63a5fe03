/** How the rules that concern the layer differ between two registries. */
import type { Requirement } from "../model/registry.js";
import { fingerprintOf, sentenceOf } from "../model/wording.js";

export type Change =
  | { readonly kind: "added"; readonly after: Requirement }
  | { readonly kind: "removed"; readonly before: Requirement }
  | { readonly kind: "renumbered" | "reworded"; readonly before: Requirement; readonly after: Requirement };

/** Rules that only say "must be" and a name or two are alike to about a half, without being related. */
const likenessOfRenumbered = 0.7;

/** The share of words that two sentences have in common. */
function likeness(a: Requirement, b: Requirement): number {
  const wordsOf = (requirement: Requirement): Set<string> =>
    new Set(sentenceOf(requirement).toLowerCase().match(/\w+/g));
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return (2 * [...first].filter((word) => second.has(word)).length) / (first.size + second.size);
}

/** `successions` are lists of ids that one rule has had. Other renumberings are told by their wording. */
export function diffRequirements(
  older: readonly Requirement[],
  newer: readonly Requirement[],
  successions: readonly (readonly string[])[],
): Change[] {
  const [oldIds, newById] = [new Set(older.map(({ vuid }) => vuid)), new Map(newer.map((rule) => [rule.vuid, rule]))];
  const unmatched = new Set(newer.filter(({ vuid }) => !oldIds.has(vuid)));

  function successorOf(before: Requirement): Requirement | undefined {
    const score = (after: Requirement): number =>
      successions.some((ids) => ids.includes(before.vuid) && ids.includes(after.vuid)) ? 2 : likeness(before, after);
    const [best] = [...unmatched].filter(({ owner }) => owner === before.owner).sort((a, b) => score(b) - score(a));
    return best && score(best) >= likenessOfRenumbered ? best : undefined;
  }

  const changes = older.flatMap((before): Change[] => {
    const kept = newById.get(before.vuid);
    if (kept) return fingerprintOf(kept) === fingerprintOf(before) ? [] : [{ kind: "reworded", before, after: kept }];
    const after = successorOf(before);
    if (after) unmatched.delete(after);
    return [after ? { kind: "renumbered", before, after } : { kind: "removed", before }];
  });
  return [...changes, ...[...unmatched].map((after): Change => ({ kind: "added", after }))];
}
