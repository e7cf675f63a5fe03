/** Lowers an expression such as `info.pBinds` to the C++ that names that field in a message. */
import { type ArrowFunction, type CallExpression, Node } from "ts-morph";
import type { Field } from "../model/registry.js";
import { cppString } from "./cpp.js";
import { initializerOf, shapeOf } from "./function-shape.js";
import type { RuleProgram } from "./program.js";
import type { Access, Symbols } from "./symbols.js";

export function stepInto(path: string, { name, shape }: Field): string {
  return `${path}.${shape.kind === "pointer" ? "pointer" : "member"}(${cppString(name)})`;
}

export function stepIntoChain(path: string, struct: string): string {
  return `${path}.chained(${cppString(struct)})`;
}

/** None for a value that is no field. */
type Path = string | undefined;

export class FieldPaths {
  readonly #parameters = new Map<Node, Path>();
  readonly #following = new Set<Node>();

  constructor(
    private readonly program: RuleProgram,
    private readonly symbols: Symbols,
  ) {}

  /** The field that a function returns, given the paths of its arguments. */
  ofResult(arrow: ArrowFunction, argumentPaths: readonly Path[]): Path {
    const { params, result } = shapeOf(this.program, arrow);
    params.forEach((param, index) => this.#parameters.set(param, argumentPaths[index]));
    return this.#follow(arrow, () => this.#of(result));
  }

  #of(node: Node | undefined): Path {
    if (Node.isPropertyAccessExpression(node)) return this.#ofMember(node.getExpression(), node);
    if (Node.isCallExpression(node)) return this.#ofCall(node);
    if (!Node.isIdentifier(node)) return undefined;
    const declaration = this.symbols.declarationOf(node);
    return this.#follow(declaration, () => {
      if (Node.isBindingElement(declaration)) return this.#ofMember(initializerOf(declaration), declaration);
      if (Node.isVariableDeclaration(declaration)) return this.#of(initializerOf(declaration));
      return this.#parameters.get(declaration);
    });
  }

  /** What refers to itself names no field. */
  #follow(declaration: Node, find: () => Path): Path {
    if (this.#following.has(declaration)) return undefined;
    this.#following.add(declaration);
    const path = find();
    this.#following.delete(declaration);
    return path;
  }

  #ofMember(whole: Node | undefined, access: Access): Path {
    const [base, member] = [this.#of(whole), this.symbols.memberOf(access)];
    return base !== undefined && member.kind === "field" ? stepInto(base, member.field) : undefined;
  }

  #ofCall(call: CallExpression): Path {
    const callee = call.getExpression();
    if (!Node.isIdentifier(callee)) return undefined;
    const declaration = this.symbols.declarationOf(callee);
    const paths = call.getArguments().map((argument) => this.#of(argument));
    const helper = Node.isVariableDeclaration(declaration) ? declaration.getInitializer() : undefined;
    if (Node.isArrowFunction(helper)) return this.ofResult(helper, paths);
    const [owner] = paths;
    const isChained = callee.getText() === "chained" && owner !== undefined;
    return isChained ? stepIntoChain(owner, this.symbols.chainedStruct(call)) : undefined;
  }
}
