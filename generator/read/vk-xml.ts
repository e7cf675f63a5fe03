import { byName, groupBy } from "../base/collections.js";
import { InputError } from "../base/errors.js";
import type { Command, Registry, Type, Version } from "../model/registry.js";
import { type Aliases, readAliases } from "./aliases.js";
import { always } from "./condition.js";
import { readEnumerants } from "./enumerants.js";
import { readFields } from "./fields.js";
import { readFormats } from "./formats.js";
import { providedNames, type Provision, readExtensions, readProvisions } from "./provisions.js";
import {
  children,
  childText,
  type Element,
  identifier,
  listAttribute,
  nameOf,
  parseRegistryXml,
  textOf,
} from "./xml.js";

const cNumber = /^(u?int(8|16|32|64)_t|int|size_t|float|double)$/;

function readVersion(types: readonly Element[]): Version {
  const define = (name: string): string => {
    const element = types.find((type) => nameOf(type) === name);
    return element ? textOf(element) : "";
  };
  const release = /\(\s*\d+,\s*(\d+),\s*(\d+),\s*VK_HEADER_VERSION\s*\)/.exec(define("VK_HEADER_VERSION_COMPLETE"));
  const patch = /VK_HEADER_VERSION\s+(\d+)/.exec(define("VK_HEADER_VERSION"));
  if (!release || !patch) throw new InputError("does not define VK_HEADER_VERSION and VK_HEADER_VERSION_COMPLETE");
  return [Number(release[1]), Number(release[2]), Number(patch[1])];
}

function readTypes(root: Element, elements: readonly Element[], provisions: Provision[], aliases: Aliases): Type[] {
  const { canonical } = aliases;
  const provided = providedNames(provisions, "type", canonical);
  const enumerants = readEnumerants(root, provisions, canonical);
  const bitmasks = children(root, "enums").filter(({ attributes }) => attributes.type === "bitmask");
  const bitEnums = new Set(bitmasks.map(nameOf));
  // Structs of disabled extensions and of Vulkan SC are defined too, but nothing provides them.
  const extenders = groupBy(
    elements
      .filter((element) => provided.has(nameOf(element)))
      .flatMap((element) => listAttribute(element, "structextends").map((base) => ({ base, name: nameOf(element) }))),
    ({ base }) => canonical(base),
  );

  return elements.map((element): Type => {
    const name = nameOf(element);
    const { category, requires, bitvalues, objtypeenum } = element.attributes;
    // A type that no block names comes in as the member of one that is named.
    const named = { name, aliases: aliases.of(name), portable: provided.get(name)?.portable ?? true };
    switch (category) {
      case "struct": {
        const members = children(element, "member");
        const sType = members[0]?.attributes.values;
        return {
          ...named,
          kind: "struct",
          members: readFields(name, members, canonical),
          sType: sType === undefined ? undefined : identifier(sType, `the sType of ${name}`),
          extendedBy: extenders.get(name)?.map((extender) => extender.name) ?? [],
          needs: provided.get(name)?.needs ?? always,
        };
      }
      case "enum":
        return { ...named, kind: "enum", isBits: bitEnums.has(name), enumerants: enumerants.get(name) ?? [] };
      case "bitmask": {
        const bits = requires ?? bitvalues;
        return { ...named, kind: "flags", bits: bits === undefined ? undefined : canonical(bits) };
      }
      case "handle":
        return { ...named, kind: "handle", objectType: identifier(objtypeenum, `the objtypeenum of ${name}`) };
      default: {
        const underlying =
          category === "basetype" && !textOf(element).includes("*") ? childText(element, "type") : name;
        return { ...named, kind: cNumber.test(underlying ?? "") ? "number" : "opaque" };
      }
    }
  });
}

function readCommands(elements: readonly Element[], provisions: Provision[], aliases: Aliases): Command[] {
  const provided = providedNames(provisions, "command", aliases.canonical);
  const spellings = providedNames(provisions, "command", (name) => name);
  return elements.flatMap((element) => {
    const name = nameOf(element);
    const terms = provided.get(name);
    if (terms === undefined) return [];
    const [prototype = element] = children(element, "proto");
    return {
      name,
      aliases: aliases.of(name).filter((alias) => spellings.get(alias)?.portable),
      ...terms,
      returnType: identifier(childText(prototype, "type"), `the return type of ${name}`),
      params: readFields(name, children(element, "param"), aliases.canonical),
    };
  });
}

export function readVkXml(text: string): Omit<Registry, "requirements"> {
  const root = parseRegistryXml(text);
  const types = children(root, "types")
    .flatMap((group) => children(group, "type"))
    .filter(({ attributes }) => attributes.category !== "include");
  const commands = children(root, "commands").flatMap((group) => children(group, "command"));
  const aliases = readAliases([...types, ...commands]);
  const provisions = readProvisions(root);
  const isDefinition = (element: Element): boolean => element.attributes.alias === undefined;
  return {
    version: readVersion(types),
    types: byName(readTypes(root, types.filter(isDefinition), provisions, aliases)),
    commands: byName(readCommands(commands.filter(isDefinition), provisions, aliases)),
    formats: readFormats(root),
    extensions: readExtensions(root, aliases.canonical),
  };
}
