/** Takes an arrow function apart: plain parameters, `const` bindings, and one result. */
import type { ArrowFunction, BindingElement, ParameterDeclaration, VariableDeclaration } from "ts-morph";
import { Node, SyntaxKind, VariableDeclarationKind } from "ts-morph";
import type { RuleProgram } from "./program.js";

/** `const name = value`, or one name of `const { name } = value`. */
export type Binding = VariableDeclaration | BindingElement;

export interface FunctionShape {
  readonly params: readonly ParameterDeclaration[];
  readonly bindings: readonly Binding[];
  readonly result: Node;
}

/** What stands to the right of the `=`. */
export function initializerOf(binding: Binding): Node | undefined {
  const declaration = Node.isBindingElement(binding) ? binding.getParent().getParent() : binding;
  return declaration.asKind(SyntaxKind.VariableDeclaration)?.getInitializer();
}

function bindingsOf(program: RuleProgram, statement: Node): Binding[] {
  if (!Node.isVariableStatement(statement) || statement.getDeclarationKind() !== VariableDeclarationKind.Const) {
    program.fail(statement, "only const bindings can come before a function's return");
  }
  return statement.getDeclarations().flatMap((declaration): Binding[] => {
    const name = declaration.getNameNode();
    if (Node.isIdentifier(name)) return [declaration];
    const isPlain = (element: BindingElement): boolean =>
      Node.isIdentifier(element.getNameNode()) && !element.hasInitializer() && !element.getDotDotDotToken();
    return Node.isObjectBindingPattern(name) && name.getElements().every(isPlain)
      ? name.getElements()
      : program.fail(name, "a const binds a plain name, or members as in { fd, handleType: type }");
  });
}

export function shapeOf(program: RuleProgram, arrow: ArrowFunction): FunctionShape {
  if (arrow.isAsync()) program.fail(arrow, "a function cannot be async");
  const params = arrow.getParameters();
  for (const param of params) {
    if (!Node.isIdentifier(param.getNameNode()) || param.isOptional() || param.isRestParameter()) {
      program.fail(param, "a parameter must be a plain name");
    }
  }
  const body = arrow.getBody();
  if (!Node.isBlock(body)) return { params, bindings: [], result: body };
  const statements = body.getStatements();
  const bindings = statements.slice(0, -1).flatMap((statement) => bindingsOf(program, statement));
  const result = statements.at(-1)?.asKind(SyntaxKind.ReturnStatement)?.getExpression();
  return { params, bindings, result: result ?? program.fail(body, "a function's block must end by returning a value") };
}
