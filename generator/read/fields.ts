import { InputError } from "../errors.js";
import type { Field, Shape } from "../model.js";
import { childText, type Element, identifier, listAttribute, nameOf, textOf } from "./xml.js";

function declarationOf(element: Element): string {
  return textOf(element).trim().replace(/\s+/g, " ");
}

function shapeOf(element: Element, siblings: readonly Element[]): Shape {
  const declaration = declarationOf(element);
  const pointers = declaration.split("*").length - 1;
  if (pointers > 1 || declaration.includes("[")) return { kind: "other", isPointer: pointers > 0 };
  if (pointers === 0) return { kind: "value" };
  const count = element.attributes.len;
  if (count === undefined) return { kind: "pointer" };
  const isCounted = siblings.some((sibling) => nameOf(sibling) === count && !declarationOf(sibling).includes("*"));
  return isCounted ? { kind: "array", count } : { kind: "other", isPointer: true };
}

export function readFields(owner: string, elements: readonly Element[], canonical: (type: string) => string): Field[] {
  return elements.map((element) => {
    const name = nameOf(element);
    const declaration = declarationOf(element);
    if (!/^[\w *[\]:]+$/.test(declaration)) {
      throw new InputError(`${owner}::${name} is no plain C declaration: ${JSON.stringify(declaration)}`);
    }
    return {
      name,
      type: canonical(identifier(childText(element, "type"), `the type of ${owner}::${name}`)),
      declaration,
      shape: shapeOf(element, elements),
      isOutput: declaration.includes("*") && !declaration.startsWith("const "),
      optional: listAttribute(element, "optional")[0] === "true",
      noAutoValidity: element.attributes.noautovalidity === "true",
      // "maybe", and paths into a parameter, hold only in some cases.
      externSync: element.attributes.externsync === "true",
    };
  });
}
