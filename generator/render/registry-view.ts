/** The view model of what the layer remembers of the registry: names, sizes and tables. */
import { type HandleTypeTable, handleTypeTables } from "../../registry/handle-types.js";
import type { Analysis } from "../analysis/analysis.js";
import { sortedBy, uniqueBy } from "../base/collections.js";
import {
  type Handle,
  isCommand,
  maskOf,
  type Registry,
  type Struct,
  typeNamed,
  type Version,
} from "../model/registry.js";

interface Case {
  readonly value: string;
  readonly name: string;
}

export interface RegistryView {
  readonly version: Version;
  readonly extensions: readonly string[];
  readonly enums: readonly { readonly name: string; readonly cases: readonly Case[] }[];
  /** Every struct with an sType. */
  readonly structs: readonly Case[];
  /** Those that a rule or the runtime can look for in a chain, or copy from one. */
  readonly visibleStructs: readonly (Case & { readonly extends: readonly string[] })[];
  readonly handles: readonly Handle[];
  readonly handleTypeTables: readonly (HandleTypeTable & { readonly knownBits: string })[];
}

function int64Literal(value: bigint): string {
  return value < 1n << 63n ? value.toString() : `static_cast<int64_t>(${value}u)`;
}

function casesOf(registry: Registry, name: string): Case[] {
  const enumerants = typeNamed(registry, name, "enum")?.enumerants ?? [];
  return uniqueBy(enumerants, ({ value }) => value).map(({ name, value }) => ({ name, value: int64Literal(value) }));
}

export function registryView({ selection, printedEnums }: Analysis): RegistryView {
  const { registry, visible } = selection;
  const sTypes = new Map(casesOf(registry, "VkStructureType").map(({ name, value }) => [name, value]));
  const withSType = (struct: Struct): Case[] => {
    const value = sTypes.get(struct.sType ?? "");
    return value === undefined ? [] : [{ name: struct.name, value }];
  };
  const types = [...registry.types.values()];
  const structs = types.filter((type) => type.kind === "struct");
  const visibleStructs = visible.filter((owner): owner is Struct => !isCommand(owner));
  const sTypesExtendedBy = ({ name }: Struct): string[] =>
    structs
      .filter(({ extendedBy }) => extendedBy.includes(name))
      .flatMap((host) => withSType(host).map(({ value }) => value));
  const objectTypes = new Set(
    typeNamed(registry, "VkObjectType", "enum")?.enumerants.flatMap(({ name, portable }) => (portable ? name : [])),
  );
  return {
    version: registry.version,
    extensions: sortedBy(registry.extensions.keys(), (name) => name),
    enums: sortedBy(printedEnums, (name) => name).map((name) => ({ name, cases: casesOf(registry, name) })),
    structs: uniqueBy(structs.flatMap(withSType), ({ value }) => value),
    visibleStructs: visibleStructs.flatMap((struct) =>
      withSType(struct).map((entry) => ({ ...entry, extends: sTypesExtendedBy(struct) })),
    ),
    handles: types.filter((type) => type.kind === "handle").filter(({ objectType }) => objectTypes.has(objectType)),
    handleTypeTables: handleTypeTables.map((table) => ({
      ...table,
      knownBits: maskOf(typeNamed(registry, table.bits, "enum")?.enumerants ?? []),
    })),
  };
}
