/** How commands and structs, and the ways between them, are spelt in C++. */
import { stepInto, stepIntoChain } from "../lower/field-path.js";
import { type Field, isCommand, type Owner } from "../model/registry.js";
import type { Descent } from "../select/descent.js";

export interface DescentView {
  /** A range of the structs that are there: none for a null pointer. */
  readonly range: string;
  /** The path of the one at `index`. */
  readonly path: string;
}

export function subjectType(owner: Owner): string {
  return isCommand(owner) ? `args::${owner.name}` : owner.name;
}

export function rangeOf({ name, shape }: Field): string {
  if (shape.kind === "array") return `elements(subject.${name}, subject.${shape.count})`;
  return `elements(${shape.kind === "value" ? "&" : ""}subject.${name}, 1)`;
}

export function descentView({ struct, field }: Descent): DescentView {
  if (!field) return { range: `Chained<${struct.name}>(subject.pNext)`, path: stepIntoChain("at", struct.name) };
  return {
    range: rangeOf(field),
    path: `${stepInto("at", field)}${field.shape.kind === "array" ? ".index(index)" : ""}`,
  };
}
