/** Reads the `rule(...)` and `coveredBy(...)` statements of a file, before any type is known. */
import { type ArrowFunction, Node, type SourceFile, VariableDeclarationKind } from "ts-morph";
import type { RuleProgram } from "./program.js";

export class RuleStatement {
  readonly kind: "rule" | "coveredBy";
  readonly ids: readonly string[];
  readonly #properties = new Map<string, Node>();

  constructor(
    readonly program: RuleProgram,
    readonly node: Node,
  ) {
    const call = Node.isExpressionStatement(node) ? node.getExpression() : node;
    const kind = Node.isCallExpression(call) ? call.getExpression().getText() : undefined;
    if (!Node.isCallExpression(call) || (kind !== "rule" && kind !== "coveredBy")) {
      program.fail(node, "a rule file holds only rule(...), coveredBy(...), const, type and import");
    }
    const [ids, definition] = call.getArguments();
    if (!ids || !Node.isObjectLiteralExpression(definition))
      program.fail(call, `${kind} takes ids and an object literal`);
    for (const property of definition.getProperties()) {
      if (!Node.isPropertyAssignment(property)) program.fail(property, "write each property as name: value");
      this.#properties.set(property.getName().replace(/^["']|["']$/g, ""), property.getInitializerOrThrow());
    }
    this.kind = kind;
    this.ids = this.#strings(ids);
    if (this.ids.length === 0) program.fail(ids, `${kind} needs an id`);
  }

  fail(reason: string, property = ""): never {
    return this.program.fail(this.#properties.get(property) ?? this.node, reason);
  }

  has(name: string): boolean {
    return this.#properties.has(name);
  }

  text(name: string): string | undefined {
    const value = this.#properties.get(name);
    return value && this.#string(value);
  }

  list(name: string): string[] {
    const value = this.#properties.get(name);
    return value ? this.#strings(value) : [];
  }

  /** The function that a property holds, written in place. */
  arrow(name: string): ArrowFunction | undefined {
    const value = this.#properties.get(name);
    if (value === undefined || Node.isArrowFunction(value)) return value;
    return this.fail(`write ${name} as an arrow function, such as (info) => helper(info)`, name);
  }

  #strings(node: Node): string[] {
    return (Node.isArrayLiteralExpression(node) ? node.getElements() : [node]).map((item) => this.#string(item));
  }

  /** A literal, a sum of literals, or a constant that is one. */
  #string(node: Node, depth = 0): string {
    if (Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node)) return node.getLiteralText();
    if (Node.isBinaryExpression(node) && node.getOperatorToken().getText() === "+") {
      return this.#string(node.getLeft(), depth) + this.#string(node.getRight(), depth);
    }
    const symbol = Node.isIdentifier(node) ? node.getSymbol() : undefined;
    const declaration = (symbol?.getAliasedSymbol() ?? symbol)?.getValueDeclaration();
    const constant = Node.isVariableDeclaration(declaration) ? declaration.getInitializer() : undefined;
    return constant && depth < 8
      ? this.#string(constant, depth + 1)
      : this.program.fail(node, "expected a string literal");
  }
}

function isDeclaration(node: Node): boolean {
  if (Node.isVariableStatement(node)) return node.getDeclarationKind() === VariableDeclarationKind.Const;
  return (
    Node.isImportDeclaration(node) ||
    Node.isExportDeclaration(node) ||
    Node.isTypeAliasDeclaration(node) ||
    Node.isEmptyStatement(node)
  );
}

export function statementsOf(program: RuleProgram, file: SourceFile): RuleStatement[] {
  return file
    .getStatements()
    .filter((node) => !isDeclaration(node))
    .map((node) => new RuleStatement(program, node));
}
