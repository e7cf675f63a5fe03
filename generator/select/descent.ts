/** The ways from a command or struct down to the structs that it holds. */
import {
  type Field,
  fieldsOf,
  isCommand,
  type Owner,
  type Registry,
  type Struct,
  typeNamed,
} from "../model/registry.js";

export interface Descent {
  readonly struct: Struct;
  /** The field that holds the struct; none if it stands in the pNext chain. */
  readonly field?: Field;
}

export function descentsOf(registry: Registry, owner: Owner): Descent[] {
  const held = fieldsOf(owner).flatMap((field) => {
    const struct = typeNamed(registry, field.type, "struct");
    // A pointer with no automatic validity may be left dangling where the specification says that it is ignored.
    const isSafe = field.shape.kind === "value" || (field.shape.kind !== "other" && !field.noAutoValidity);
    return struct && isSafe && field.name !== "pNext" ? [{ struct, field }] : [];
  });
  const chained = (isCommand(owner) ? [] : owner.extendedBy).flatMap((name) => {
    const struct = typeNamed(registry, name, "struct");
    return struct?.sType === undefined ? [] : [{ struct }];
  });
  return [...held, ...chained].filter(({ struct }) => struct.portable);
}

/** The roots and every struct below them, each after the structs that it holds. */
export function reachableFrom(registry: Registry, roots: readonly Owner[]): Owner[] {
  const seen = new Set<Owner>();
  const ordered: Owner[] = [];
  function visit(owner: Owner): void {
    if (seen.has(owner)) return;
    seen.add(owner);
    for (const { struct } of descentsOf(registry, owner)) visit(struct);
    ordered.push(owner);
  }
  roots.forEach(visit);
  return ordered;
}

/** Those of `owners`, in the order of `reachableFrom`, that are wanted or that hold something wanted. */
export function leadingTo(
  registry: Registry,
  owners: readonly Owner[],
  isWanted: (owner: Owner) => boolean,
): Set<Owner> {
  const leading = new Set<Owner>();
  for (const owner of owners) {
    if (isWanted(owner) || descentsOf(registry, owner).some(({ struct }) => leading.has(struct))) leading.add(owner);
  }
  return leading;
}
