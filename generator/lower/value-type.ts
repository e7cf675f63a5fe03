/** What a TypeScript type means in C++. */
import type { Node, Type } from "ts-morph";

export type ValueType =
  | { readonly kind: "boolean" | "string" | "number" | "printable" | "object" }
  /** `name` is that of the enum, of the flags' bits, or of the handle. */
  | { readonly kind: "enum" | "flags" | "handle"; readonly name: string }
  | { readonly kind: "list"; readonly element: ValueType };

/** The markers that registry/language/core.d.ts puts on types. A single bit has the first two. */
const brands = [
  ["__enum", "enum"],
  ["__flags", "flags"],
  ["__handle", "handle"],
] as const;

function nameIn(marker: Type): string {
  const name = marker.getLiteralValue();
  return typeof name === "string" ? name : "";
}

/** A member of a rule's subject can have another type for each target. This gives the one that applies, or "". */
export type ChooseName = (names: readonly string[]) => string;

function classify(type: Type, at: Node, choose: ChooseName): ValueType {
  const members = type.isUnion() ? type.getUnionTypes() : [type];
  if (members.every((member) => member.isBooleanLiteral())) return { kind: "boolean" };
  if (members.every((member) => member.isString() || member.isStringLiteral())) return { kind: "string" };
  const element = type.getArrayElementType();
  if (element) return { kind: "list", element: classify(element, at, choose) };
  for (const [brand, kind] of brands) {
    const marker = type.getProperty(brand)?.getTypeAtLocation(at);
    if (marker?.isUnion()) return { kind, name: choose(marker.getUnionTypes().map(nameIn)) };
    if (marker) return { kind, name: nameIn(marker) };
  }
  const isNumber = (member: Type): boolean =>
    member.isNumber() || member.isNumberLiteral() || member.getIntersectionTypes().some(isNumber);
  if (members.every(isNumber)) return { kind: "number" };
  return { kind: type.getProperty("__printable") ? "printable" : "object" };
}

export function valueTypeOf(node: Node, choose: ChooseName = () => ""): ValueType {
  return classify(node.getType(), node, choose);
}

export function isNumeric({ kind }: ValueType): boolean {
  return kind === "number" || kind === "enum" || kind === "flags";
}
