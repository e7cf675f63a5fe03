import { groupBy } from "../base/collections.js";
import { InputError } from "../base/errors.js";
import type { Condition, Enumerant } from "../model/registry.js";
import { readAliases } from "./aliases.js";
import { always, combine } from "./condition.js";
import type { Provision } from "./provisions.js";
import { children, type Element, nameOf } from "./xml.js";

/** One place that names an enumerant. A promoted value has several. */
interface Mention {
  readonly enumName: string;
  readonly element: Element;
  readonly needs: Condition;
  readonly extensionNumber?: string | undefined;
}

const firstExtensionValue = 1_000_000_000n;
const valuesPerExtension = 1000n;

function valueOf({ element, extensionNumber }: Mention): bigint {
  const integer = (text: string | undefined): bigint => {
    if (text !== undefined && /^(-?\d{1,20}|0x[\da-f]{1,16})$/i.test(text)) return BigInt(text);
    throw new InputError(`${nameOf(element)} has no whole number as its value`);
  };
  const { value, bitpos, offset, extnumber, dir } = element.attributes;
  if (bitpos !== undefined) {
    const position = integer(bitpos);
    if (position < 0n || position > 63n) throw new InputError(`${nameOf(element)} has a bitpos outside 0 to 63`);
    return 1n << position;
  }
  if (offset === undefined) return integer(value);
  const block = firstExtensionValue + (integer(extnumber ?? extensionNumber) - 1n) * valuesPerExtension;
  return (block + integer(offset)) * (dir === "-" ? -1n : 1n);
}

function toEnumerants(mentions: readonly Mention[]): Enumerant[] {
  const aliases = readAliases(mentions.map(({ element }) => element));
  return [...groupBy(mentions, ({ element }) => aliases.canonical(nameOf(element)))].flatMap(([name, group]) => {
    const definition = group.find(({ element }) => element.attributes.alias === undefined);
    if (!definition) return [];
    return {
      name,
      aliases: aliases.of(name),
      portable: definition.element.attributes.protect === undefined,
      value: valueOf(definition),
      needs: combine(
        "any",
        group.map(({ needs }) => needs),
      ),
    };
  });
}

/** The values of each enum, from its own block and from every version and extension that adds to it. */
export function readEnumerants(
  root: Element,
  provisions: readonly Provision[],
  canonical: (typeName: string) => string,
): Map<string, Enumerant[]> {
  const own = children(root, "enums")
    .filter(({ attributes }) => attributes.type === "enum" || attributes.type === "bitmask")
    .flatMap((block) =>
      children(block, "enum").map((element): Mention => ({ enumName: nameOf(block), element, needs: always })),
    );
  const added = provisions.flatMap(({ block, needs, extensionNumber }) =>
    children(block, "enum").flatMap((element): Mention[] => {
      const enumName = element.attributes.extends;
      return enumName === undefined ? [] : [{ enumName, element, needs, extensionNumber }];
    }),
  );
  const byEnum = groupBy([...own, ...added], ({ enumName }) => canonical(enumName));
  return new Map([...byEnum].map(([name, mentions]) => [name, toEnumerants(mentions)]));
}
