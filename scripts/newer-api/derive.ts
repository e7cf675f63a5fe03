/** Works out what each version and extension of the newest registry can do that a layer from the oldest would miss. */
import {
  type Condition,
  type Field,
  fieldsOf,
  isCommand,
  type Owner,
  type Registry,
  type Struct,
  typeNamed,
} from "../../generator/model/registry.js";
import { deriveImplicitChecks } from "../../generator/select/implicit.js";
import { select } from "../../generator/select/selection.js";
import type { Effect } from "../../registry/effects.js";
import { runtimeNeeds } from "../../registry/runtime.js";
import { scope } from "../../registry/scope.js";

/** Every field that the owner holds, at any depth, each with whether the callee writes it. */
function fieldsBelow(registry: Registry, root: Owner): Field[] {
  const seen = new Set<Owner>();
  function visit(owner: Owner, isOutput: boolean): Field[] {
    if (seen.has(owner)) return [];
    seen.add(owner);
    const chained = isCommand(owner) ? [] : owner.extendedBy;
    const inner = (name: string, isWritten: boolean): Field[] => {
      const struct = typeNamed(registry, name, "struct");
      return struct ? visit(struct, isWritten) : [];
    };
    return [
      ...fieldsOf(owner).flatMap((field) => {
        const isWritten = isOutput || field.isOutput;
        return [{ ...field, isOutput: isWritten }, ...inner(field.type, isWritten)];
      }),
      ...chained.flatMap((name) => inner(name, isOutput)),
    ];
  }
  const isFilledIn = !isCommand(root) && root.members.some(({ name, isOutput }) => name === "pNext" && isOutput);
  return visit(root, isFilledIn);
}

function effectsOnHandles(registry: Registry, owner: Owner): Effect[] {
  const { syncHandles, trackedHandles } = runtimeNeeds;
  return fieldsBelow(registry, owner).flatMap(({ type, isOutput }): Effect[] => {
    if (syncHandles.includes(type)) return isOutput ? ["syncState", "syncHandles"] : ["syncState"];
    return isOutput && type !== "VkDevice" && trackedHandles.includes(type) ? ["memoryHandles"] : [];
  });
}

/** The layer finds a struct by its sType, under any name. A command escapes it under each name that it lacks. */
function escapes(oldest: Registry, owner: Owner): boolean {
  const names = [owner.name, ...owner.aliases];
  if (!isCommand(owner)) return !names.some((name) => oldest.types.has(name));
  const known = names.map((name) => oldest.commands.get(name)).find(Boolean);
  return !known || names.some((name) => name !== known.name && !known.aliases.includes(name));
}

/** On what terms the newest registry allows each value and struct that an implicit check looks at. */
function termsOfCheckedValues(newest: Registry): Condition[] {
  const selection = select(newest, scope, runtimeNeeds, []);
  return deriveImplicitChecks(selection).flatMap(({ test }) => {
    if (test.kind === "chain")
      return test.struct.extendedBy.flatMap((name) => typeNamed(newest, name, "struct")?.needs ?? []);
    if (test.kind === "scopeValues") return test.values.map(({ needs }) => needs);
    return test.kind === "enum" || test.kind === "flags" ? test.type.enumerants.map(({ needs }) => needs) : [];
  });
}

/** The effects of each version and extension that only `newest` has. */
export function deriveEffects(oldest: Registry, newest: Registry): Map<string, Set<Effect>> {
  const [major, firstMinor] = oldest.version;
  const versions = Array.from({ length: newest.version[1] - firstMinor }, (_, later) => firstMinor + later + 1);
  const names = [
    ...versions.map((minor) => `VK_VERSION_${major}_${minor}`),
    ...[...newest.extensions.keys()].filter((name) => !oldest.extensions.has(name)),
  ];
  const found = new Map(names.map((name) => [name, new Set<Effect>()]));

  /** Newer names, at least one of which a program enables if it meets the condition in a way that is new. */
  function newerIn(condition: Condition): string[] {
    switch (condition.kind) {
      case "extension":
        return [condition.name].filter((name) => found.has(name));
      case "version":
        return [`VK_VERSION_${condition.major}_${condition.minor}`].filter((name) => found.has(name));
      case "not":
        return [];
      case "any":
        return condition.operands.flatMap(newerIn);
      case "all": {
        const indispensable = condition.operands.find((part) => part.kind !== "any" && newerIn(part).length > 0);
        return indispensable ? newerIn(indispensable) : condition.operands.flatMap(newerIn);
      }
    }
  }
  function note(needs: Condition, effect: Effect): void {
    for (const name of newerIn(needs)) found.get(name)?.add(effect);
  }

  const structs = [...newest.types.values()].filter((type): type is Struct => type.kind === "struct");
  for (const owner of [...newest.commands.values(), ...structs].filter((each) => escapes(oldest, each))) {
    for (const effect of effectsOnHandles(newest, owner)) {
      note(owner.needs, effect);
      // A command of Vulkan 1.0 needs nothing, even where an extension gives it another name.
      for (const { name, commands } of newest.extensions.values()) {
        if (commands.includes(owner.name)) found.get(name)?.add(effect);
      }
    }
  }
  for (const needs of termsOfCheckedValues(newest)) note(needs, "newValues");
  return found;
}
