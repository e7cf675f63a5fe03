/** The text of registry/newer-api.ts. */
import { formatVersion, type Registry } from "../../generator/model/registry.js";
import { type Effect, effects } from "../../registry/effects.js";
import { deriveEffects } from "./derive.js";

function row(key: string, names: readonly string[]): string {
  const lines =
    names
      .toSorted()
      .join(" ")
      .match(/\S.{0,114}(?= |$)/g) ?? [];
  return `  ${key}: \`${lines.map((line) => `\n    ${line}`).join("")}\`,\n`;
}

export function tableText(oldest: Registry, newest: Registry): string {
  const derived = [...deriveEffects(oldest, newest)];
  const namesWhere = (test: (own: Set<Effect>) => boolean): string[] =>
    derived.filter(([, own]) => test(own)).map(([name]) => name);
  const rows = [
    ...(Object.keys(effects) as Effect[]).map((effect) =>
      row(
        effect,
        namesWhere((own) => own.has(effect)),
      ),
    ),
    row(
      "harmless",
      namesWhere((own) => own.size === 0),
    ),
  ];
  return `// Written by scripts/newer-api/main.ts. Do not edit.
import type { NewerApi } from "./effects.js";

/** The versions and extensions after ${formatVersion(oldest.version)}, by what they can do. */
export const newerApi: NewerApi = {
${rows.join("")}};
`;
}
