/** Lowers an expression such as `info.pBinds` to the C++ that names that field in a message. */
import { cppString } from "./cpp.js";
import type { Field } from "../model/registry.js";
import type { Symbols } from "./symbols.js";
import { Node } from "./ts-morph.js";

export function stepInto(path: string, { name, shape }: Field): string {
  return `${path}.${shape.kind === "pointer" ? "pointer" : "member"}(${cppString(name)})`;
}

export function stepIntoChain(path: string, struct: string): string {
  return `${path}.chained(${cppString(struct)})`;
}

/** `roots` are the paths of the function's parameters. Gives nothing for an expression that is no field. */
export function fieldPath(symbols: Symbols, node: Node, roots: ReadonlyMap<Node, string>): string | undefined {
  if (Node.isIdentifier(node)) return roots.get(symbols.declarationOf(node));
  if (Node.isPropertyAccessExpression(node)) {
    const base = fieldPath(symbols, node.getExpression(), roots);
    const member = symbols.memberOf(node);
    return base !== undefined && member.kind === "field" ? stepInto(base, member.field) : undefined;
  }
  if (Node.isCallExpression(node) && node.getExpression().getText() === "chained") {
    const base = fieldPath(symbols, node.getArguments()[0] ?? node.getExpression(), roots);
    return base === undefined ? undefined : stepIntoChain(base, symbols.chainedStruct(node));
  }
  return undefined;
}
