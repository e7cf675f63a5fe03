/** What the layer checks, worked out from the registry and the checks that were really generated. */
import type { Check, Cover } from "../lower/check.js";
import { groupBy, sortedBy } from "../base/collections.js";
import { requirementsOf, type Selection } from "../select/selection.js";
import { rulesOnSharedObjects } from "../select/shared-objects.js";

export interface RuleCoverage {
  readonly vuid: string;
  readonly status: "checked" | "partial" | "covered-by" | "set-aside" | "unchecked";
  readonly note: string;
}

function statusOf(vuid: string, checks: ReadonlyMap<string, Check[]>, covers: readonly Cover[]): RuleCoverage {
  const own = checks.get(vuid);
  if (own) {
    const gaps = new Set(own.flatMap(({ gap }) => gap ?? []));
    return { vuid, status: gaps.size > 0 ? "partial" : "checked", note: [...gaps].join(" ") };
  }
  const cover = covers.find((candidate) => candidate.vuid === vuid);
  const by = cover?.by.filter((id) => checks.has(id)) ?? [];
  if (cover && by.length > 0) return { vuid, status: "covered-by", note: `${by.join(", ")}. ${cover.note}` };
  return { vuid, status: "unchecked", note: "No rule checks it." };
}

/** Every VUID of the commands and structs in scope, those on shared objects elsewhere, and any that a rule names. */
export function computeCoverage(
  selection: Selection,
  checks: readonly Check[],
  covers: readonly Cover[],
): RuleCoverage[] {
  const { registry, inScope } = selection;
  const byId = groupBy(checks, ({ message }) => message.id);
  const own = new Set([...requirementsOf(registry, inScope), ...covers].map(({ vuid }) => vuid));
  const elsewhere = new Map(
    rulesOnSharedObjects(registry).map(({ requirement, setAsideFor }) => [requirement.vuid, setAsideFor]),
  );
  return sortedBy(new Set([...own, ...elsewhere.keys(), ...byId.keys()]), (vuid) => vuid)
    .filter((vuid) => registry.requirements.has(vuid))
    .map((vuid) => {
      const reason = own.has(vuid) || byId.has(vuid) ? undefined : elsewhere.get(vuid);
      return reason === undefined ? statusOf(vuid, byId, covers) : { vuid, status: "set-aside", note: reason };
    });
}
