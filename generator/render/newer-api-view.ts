/** The view model of what the layer knows about versions and extensions that its registry lacks. */
import { type Effect, effects } from "../../registry/effects.js";
import { newerApi } from "../../registry/newer-api.js";
import { sortedBy } from "../base/collections.js";
import type { Registry } from "../model/registry.js";
import { conditionNamed } from "../read/condition.js";

export interface NewerApiView {
  readonly effects: readonly { readonly name: string; readonly meaning: string }[];
  readonly newerExtensions: readonly { readonly name: string; readonly mask: string }[];
  readonly newerVersions: readonly { readonly major: number; readonly minor: number; readonly mask: string }[];
}

const namesIn = (text: string): string[] => text.match(/\w+/g) ?? [];

function maskOf(name: string): string {
  const own = (Object.keys(effects) as Effect[]).filter((effect) => namesIn(newerApi[effect]).includes(name));
  return own.map((effect) => `effect::${effect}`).join(" | ") || "0";
}

export function newerApiView(registry: Registry): NewerApiView {
  const names = sortedBy(new Set(Object.values(newerApi).flatMap(namesIn)), (name) => name);
  const rows = names.map((name) => ({ ...conditionNamed(name), mask: maskOf(name) }));
  return {
    effects: Object.entries(effects).map(([name, meaning]) => ({ name, meaning })),
    newerExtensions: rows
      .filter((row) => row.kind === "extension")
      .filter(({ name }) => !registry.extensions.has(name)),
    newerVersions: rows.filter((row) => row.kind === "version"),
  };
}
