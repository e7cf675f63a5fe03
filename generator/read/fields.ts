import { InputError } from "../base/errors.js";
import type { Field, Shape } from "../model/registry.js";
import { childText, type Element, identifier, listAttribute, nameOf, textOf } from "./xml.js";

interface Declared {
  readonly element: Element;
  readonly name: string;
  readonly declaration: string;
}

function shapeOf({ element, declaration }: Declared, siblings: readonly Declared[]): Shape {
  const isPointer = declaration.includes("*");
  if (/\*.*\*|\[/.test(declaration)) return { kind: "other", isPointer };
  if (!isPointer) return { kind: "value" };
  const count = element.attributes.len;
  if (count === undefined) return { kind: "pointer" };
  const isCounted = siblings.some((sibling) => sibling.name === count && !sibling.declaration.includes("*"));
  return isCounted ? { kind: "array", count } : { kind: "other", isPointer };
}

export function readFields(owner: string, elements: readonly Element[], canonical: (type: string) => string): Field[] {
  const siblings = elements.map((element) => ({
    element,
    name: nameOf(element),
    declaration: textOf(element).trim().replace(/\s+/g, " "),
  }));
  return siblings.map((declared) => {
    const { element, name, declaration } = declared;
    if (!/^[\w *[\]:]+$/.test(declaration)) {
      throw new InputError(`${owner}::${name} is no plain C declaration: ${JSON.stringify(declaration)}`);
    }
    return {
      name,
      type: canonical(identifier(childText(element, "type"), `the type of ${owner}::${name}`)),
      declaration,
      shape: shapeOf(declared, siblings),
      isOutput: declaration.includes("*") && !declaration.startsWith("const "),
      optional: listAttribute(element, "optional")[0] === "true",
      noAutoValidity: element.attributes.noautovalidity === "true",
      // "maybe", and paths into a parameter, hold only in some cases.
      externSync: element.attributes.externsync === "true",
    };
  });
}
