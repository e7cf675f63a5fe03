import { groupBy } from "../base/collections.js";
import { InputError } from "../base/errors.js";
import { type Element, nameOf } from "./xml.js";

export interface Aliases {
  readonly canonical: (name: string) => string;
  readonly of: (canonicalName: string) => string[];
}

/** Collects the elements that have an `alias` attribute. An alias may name another alias. */
export function readAliases(elements: readonly Element[]): Aliases {
  const targets = new Map<string, string>();
  for (const element of elements) {
    if (element.attributes.alias !== undefined) targets.set(nameOf(element), element.attributes.alias);
  }

  function canonical(name: string): string {
    let current = name;
    for (let steps = 0; steps <= targets.size; steps++) {
      const target = targets.get(current);
      if (target === undefined) return current;
      current = target;
    }
    throw new InputError(`${name} is an alias of itself`);
  }

  const byTarget = groupBy([...targets.keys()], canonical);
  return { canonical, of: (name) => byTarget.get(name) ?? [] };
}
