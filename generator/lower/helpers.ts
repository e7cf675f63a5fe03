/** The constants and functions at the top of rule files. */
import { type Identifier, Node, SyntaxKind } from "ts-morph";
import { Identifiers } from "./cpp.js";
import type { RuleProgram } from "./program.js";
import { cppName } from "./scope.js";

/** A function in C++. A parameter that nothing uses has no name. */
export interface LoweredFunction {
  readonly params: readonly string[];
  readonly statements: readonly string[];
}

export interface Helper extends LoweredFunction {
  readonly name: string;
}

const nameOf = (declaration: Node): string => declaration.getSymbol()?.getName() ?? "";

export class Helpers {
  readonly #defined = new Map<Node, Helper>();
  readonly #names = new Identifiers<Node>();
  readonly #inProgress = new Set<Node>();

  constructor(private readonly program: RuleProgram) {}

  /** Each comes after those that it calls. */
  get all(): Helper[] {
    return [...this.#defined.values()];
  }

  /** What a name that is not in scope stands for. */
  valueOf(use: Identifier, declaration: Node): Node | undefined {
    if (declaration.getFirstAncestorByKind(SyntaxKind.Block)) {
      this.program.fail(use, `${use.getText()} is used before it is bound`);
    }
    return Node.isVariableDeclaration(declaration) ? declaration.getInitializer() : undefined;
  }

  /** Lowers a function the first time, and gives its name in C++. */
  define(declaration: Node, lower: () => LoweredFunction): string {
    const name = this.#names.of(declaration, cppName(nameOf(declaration)));
    if (!this.#defined.has(declaration)) {
      this.#defined.set(declaration, { name, ...this.withoutRecursion(declaration, lower) });
    }
    return name;
  }

  withoutRecursion<Result>(declaration: Node, lower: () => Result): Result {
    if (this.#inProgress.has(declaration)) this.program.fail(declaration, `${nameOf(declaration)} refers to itself`);
    this.#inProgress.add(declaration);
    const result = lower();
    this.#inProgress.delete(declaration);
    return result;
  }
}
