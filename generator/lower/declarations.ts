/** Writes the TypeScript declarations of the Vulkan types that rules can see. */
import { sortedBy } from "../base/collections.js";
import { type Enum, type Field, fieldsOf, isCommand, type Owner, type Registry, type Type } from "../model/registry.js";
import { descentsOf } from "../select/descent.js";
import type { Selection } from "../select/selection.js";

function typeOfField(registry: Registry, owner: Owner, field: Field): string | undefined {
  const descents = descentsOf(registry, owner);
  if (field.name === "pNext") {
    const names = descents.flatMap(({ struct, field: holder }) => (holder ? [] : [struct.name, ...struct.aliases]));
    return `Chain<${names.map((name) => `"${name}"`).join(" | ") || "never"}>`;
  }
  const type = registry.types.get(field.type);
  if (!type?.portable || type.kind === "opaque" || field.shape.kind === "other") return undefined;
  if (type.kind === "struct" && !descents.some((descent) => descent.field === field)) return undefined;
  const name = type.kind === "number" ? "number" : type.name;
  return field.shape.kind === "array" ? `readonly ${name}[]` : name;
}

function alias(name: string, type: string): string {
  return `type ${name} = ${type};`;
}

function record(heading: string, members: readonly (readonly [string, string])[]): string {
  return `interface ${heading} {\n${members.map(([name, type]) => `  readonly ${name}: ${type};\n`).join("")}}`;
}

function constants({ name: type, enumerants }: Enum): string[] {
  const names = enumerants.filter(({ portable }) => portable).flatMap(({ name, aliases }) => [name, ...aliases]);
  return names.map((name) => `declare const ${name}: ${type};`);
}

function declareValueType(type: Type): string[] {
  switch (type.kind) {
    case "enum":
      return [alias(type.name, `${type.isBits ? "Bit" : "Enum"}<"${type.name}">`), ...constants(type)];
    case "flags":
      return [alias(type.name, type.bits === undefined ? "number" : `Flags<"${type.bits}">`)];
    case "handle":
      return [alias(type.name, `Handle<"${type.name}">`)];
    default:
      return [];
  }
}

/** The enums, flags and handles in the visible commands and structs. */
function visibleValueTypes({ registry, visible }: Selection): Type[] {
  const direct = visible.flatMap((owner) => [
    ...fieldsOf(owner).map(({ type }) => type),
    ...(isCommand(owner) ? [owner.returnType] : []),
  ]);
  const bits = direct.flatMap((name) => {
    const type = registry.types.get(name);
    return type?.kind === "flags" ? (type.bits ?? []) : [];
  });
  return sortedBy(new Set([...direct, ...bits]), (name) => name)
    .flatMap((name) => registry.types.get(name) ?? [])
    .filter(({ kind, portable }) => portable && (kind === "enum" || kind === "flags" || kind === "handle"));
}

export function declareVulkan(selection: Selection): string {
  const { registry, visible } = selection;
  const valueTypes = visibleValueTypes(selection);
  const structs = visible.filter((owner) => !isCommand(owner));
  const entries = (owners: readonly Owner[]): [string, string][] =>
    owners.flatMap(({ name, aliases }) => [name, ...aliases].map((key): [string, string] => [key, name]));
  const members = (owner: Owner): [string, string][] =>
    fieldsOf(owner).flatMap((field): [string, string][] => {
      const type = typeOfField(registry, owner, field);
      return type === undefined ? [] : [[field.name, type]];
    });

  const statements = [
    ...valueTypes.flatMap(declareValueType),
    ...visible.map((owner) => record(owner.name, members(owner))),
    ...[...valueTypes, ...structs].flatMap(({ name, aliases }) => aliases.map((other) => alias(other, name))),
    record("Structs", entries(structs)),
    record("Targets extends Structs", entries(visible.filter(isCommand))),
  ];
  return `${statements.join("\n")}\n`;
}
