/** Lowers the expressions of the rule language to C++, and rejects everything else. */
import {
  type ArrowFunction,
  type BinaryExpression,
  type CallExpression,
  type ConditionalExpression,
  type Identifier,
  Node,
  SyntaxKind,
} from "ts-morph";
import { cppString } from "./cpp.js";
import { type Binding, type FunctionShape, initializerOf, shapeOf } from "./function-shape.js";
import type { Helpers, LoweredFunction } from "./helpers.js";
import type { TextBuilder, Value } from "./message-text.js";
import type { RuleProgram } from "./program.js";
import { Scope } from "./scope.js";
import type { Access, Symbols } from "./symbols.js";
import { type ChooseName, isNumeric, valueTypeOf } from "./value-type.js";

export interface Environment {
  readonly program: RuleProgram;
  readonly symbols: Symbols;
  readonly text: TextBuilder;
  readonly helpers: Helpers;
}

/** What a function's result must be. */
export type Expected = "condition" | "value";

const listMethods: Readonly<Partial<Record<string, string>>> = { every: "allOf", some: "anyOf", includes: "contains" };

/** Lowers what stands in one scope. */
export class ExpressionLowering {
  private readonly program: RuleProgram;
  private readonly symbols: Symbols;
  private readonly text: TextBuilder;

  constructor(
    private readonly environment: Environment,
    private readonly scope: Scope = new Scope(),
    private readonly choose?: ChooseName,
  ) {
    ({ program: this.program, symbols: this.symbols, text: this.text } = environment);
  }

  /** The bindings and the `return` of a function whose parameters are in scope already. */
  body({ bindings, result }: FunctionShape, expected: Expected): string[] {
    const inner = this.#nested();
    const bound = bindings.map((binding) => {
      const value = initializerOf(binding) ?? this.#reject(binding);
      const isFunction = Node.isArrowFunction(value);
      const cpp = isFunction ? inner.#lambda(value, "value") : inner.#deferred(binding, value);
      return { cpp, local: inner.scope.declare(binding.getName(), [binding], !isFunction) };
    });
    const returned = inner.#result(result, expected);
    return [
      ...bound.map(({ cpp, local }) => `const auto ${local.name}${local.isUsed ? "" : " [[maybe_unused]]"} = ${cpp};`),
      `return ${returned};`,
    ];
  }

  function(arrow: ArrowFunction, expected: Expected): LoweredFunction {
    const shape = shapeOf(this.program, arrow);
    const inner = this.#nested();
    const params = shape.params.map((param) => inner.scope.declare(param.getName(), [param]));
    const statements = inner.body(shape, expected);
    return { params: params.map(({ name, isUsed }) => `const auto&${isUsed ? ` ${name}` : ""}`), statements };
  }

  #nested(): ExpressionLowering {
    return new ExpressionLowering(this.environment, new Scope(this.scope), this.choose);
  }

  #result(node: Node, expected: Expected): string {
    if (Node.isParenthesizedExpression(node)) return this.#result(node.getExpression(), expected);
    return expected === "condition" ? this.condition(node) : this.lower(node);
  }

  #lambda(arrow: ArrowFunction, expected: Expected): string {
    const { params, statements } = this.function(arrow, expected);
    // A list's test gets an element whether it wants one or not.
    const taken = expected === "condition" && params.length === 0 ? ["const auto&"] : params;
    return `[&](${taken.join(", ")}) { ${statements.join(" ")} }`;
  }

  #deferred(binding: Binding, value: Node): string {
    const cpp = Node.isBindingElement(binding) ? this.#member(value, binding) : this.#result(value, "value");
    // Facts keep references to structs, so a struct of the program's must not be copied.
    const head = valueTypeOf(binding).kind === "object" ? "[&]() -> decltype(auto)" : "[&]";
    return `${head} { return ${cpp}; }`;
  }

  lower(node: Node): string {
    if (Node.isParenthesizedExpression(node)) return `(${this.lower(node.getExpression())})`;
    if (Node.isTrueLiteral(node) || Node.isFalseLiteral(node)) return node.getText();
    if (Node.isNumericLiteral(node)) return this.#integer(node);
    if (Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node)) {
      return `${cppString(node.getLiteralText())}sv`;
    }
    if (Node.isTemplateExpression(node)) return this.text.build(this.#parts(node));
    if (Node.isIdentifier(node)) return this.#identifier(node);
    if (Node.isPropertyAccessExpression(node) && !node.hasQuestionDotToken())
      return this.#member(node.getExpression(), node);
    if (Node.isCallExpression(node) && !node.hasQuestionDotToken()) return this.#call(node);
    if (Node.isBinaryExpression(node)) return this.#binary(node);
    if (Node.isConditionalExpression(node)) return this.#conditional(node);
    if (Node.isPrefixUnaryExpression(node)) {
      const operand = node.getOperand();
      if (node.getOperatorToken() === SyntaxKind.ExclamationToken) return `!${this.condition(operand)}`;
      if (node.getOperatorToken() === SyntaxKind.MinusToken && Node.isNumericLiteral(operand)) {
        return `-${this.#integer(operand)}`;
      }
    }
    return this.#reject(node);
  }

  condition(node: Node): string {
    const cpp = this.lower(node);
    return valueTypeOf(node).kind === "boolean"
      ? cpp
      : this.program.fail(node, "expected a boolean; compare the value");
  }

  #reject(node: Node): never {
    const [excerpt = ""] = node.getText().split("\n");
    return this.program.fail(node, `${node.getKindName()} is not part of the rule language: ${excerpt.slice(0, 60)}`);
  }

  #integer(node: Node): string {
    const digits = node.getText().replaceAll("_", "");
    if (!/^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.test(digits) || BigInt(digits) >= 1n << 64n) {
      this.program.fail(node, "a number must be whole and fit in 64 bits");
    }
    return BigInt(digits) >= 1n << 63n ? `exact(${BigInt(digits)}u)` : BigInt(digits).toString();
  }

  #identifier(node: Identifier): string {
    const declaration = this.symbols.declarationOf(node);
    const local = this.scope.use(declaration);
    if (local) return local.isLazy ? `${local.name}()` : local.name;
    if (this.program.provenanceOf(declaration) !== "rules" && Node.isVariableDeclaration(declaration)) {
      return node.getText();
    }
    const value = this.environment.helpers.valueOf(node, declaration) ?? this.#reject(declaration);
    return `(${this.environment.helpers.withoutRecursion(declaration, () => this.lower(value))})`;
  }

  #member(whole: Node, node: Access): string {
    const base = this.lower(whole);
    const member = this.symbols.memberOf(node);
    const { name } = member;
    switch (member.kind) {
      case "length":
        return `count(${base})`;
      case "event":
        return `${base}.${name}`;
      case "fact":
        return this.#read(node, `${base}.${name}()`);
      case "field": {
        const { shape } = member.field;
        if (shape.kind === "array") return `elements(${base}.${name}, ${base}.${shape.count})`;
        return shape.kind === "pointer" ? `eval.read(${base}.${name})` : `${base}.${name}`;
      }
    }
  }

  /** A fact that is a value may be unknown. One that only leads to more facts cannot be. */
  #read(node: Node, cpp: string): string {
    return valueTypeOf(node).kind === "object" ? cpp : `eval.read(${cpp})`;
  }

  #argument(node: Node): string {
    return Node.isArrowFunction(node) ? this.#lambda(node, "condition") : this.lower(node);
  }

  #arguments(node: CallExpression, ...leading: string[]): string {
    return [...leading, ...node.getArguments().map((argument) => this.#argument(argument))].join(", ");
  }

  #call(node: CallExpression): string {
    const callee = node.getExpression();
    if (Node.isPropertyAccessExpression(callee)) {
      const base = this.lower(callee.getExpression());
      const isList = valueTypeOf(callee.getExpression()).kind === "list";
      if (isList) return `${listMethods[callee.getName()] ?? this.#reject(node)}(${this.#arguments(node, base)})`;
      return this.#read(node, `${base}.${callee.getName()}(${this.#arguments(node)})`);
    }
    if (!Node.isIdentifier(callee)) return this.#reject(node);
    const declaration = this.symbols.declarationOf(callee);
    switch (this.program.provenanceOf(declaration)) {
      case "core":
        return this.#builtIn(callee.getText(), node);
      case "rules":
        return this.#ownFunction(callee, declaration, node);
      default:
        return this.#read(node, `facts::${callee.getText()}(${this.#arguments(node, "call")})`);
    }
  }

  #builtIn(name: string, node: CallExpression): string {
    const [first = node] = node.getArguments();
    switch (name) {
      case "has":
      case "overlaps":
      case "count":
        return `${name}(${this.#arguments(node)})`;
      case "known":
        return `eval.knows([&] { return ${this.lower(first)}; })`;
      case "bits": {
        const type = valueTypeOf(first, this.choose);
        return "name" in type && type.name !== "" ? `bits<${type.name}>(${this.lower(first)})` : this.#reject(node);
      }
      case "chains":
      case "chained":
      case "allChained":
        return `${name}<${this.symbols.chainedStruct(node)}>(eval, ${this.lower(first)}.pNext)`;
      default:
        return this.#reject(node);
    }
  }

  #ownFunction(callee: Identifier, declaration: Node, node: CallExpression): string {
    const local = this.scope.use(declaration);
    const isBound = local && !local.isLazy && Node.isVariableDeclaration(declaration);
    if (isBound) return `${local.name}(${this.#arguments(node)})`;
    const { helpers } = this.environment;
    const arrow = local ? undefined : helpers.valueOf(callee, declaration);
    if (!Node.isArrowFunction(arrow)) {
      return this.program.fail(declaration, "only a const that holds an arrow function can be called");
    }
    const name = helpers.define(declaration, () => new ExpressionLowering(this.environment).function(arrow, "value"));
    return `helpers::${name}(${this.#arguments(node, "eval")})`;
  }

  #binary(node: BinaryExpression): string {
    const [left, right] = [node.getLeft(), node.getRight()];
    const operator = node.getOperatorToken().getText();
    if (operator === "&&" || operator === "||") {
      const side = (operand: Node): string => {
        const isOtherOperator = Node.isBinaryExpression(operand) && operand.getOperatorToken().getText() === "&&";
        return operator === "||" && isOtherOperator ? `(${this.condition(operand)})` : this.condition(operand);
      };
      return `${side(left)} ${operator} ${side(right)}`;
    }
    const type = valueTypeOf(left);
    if (operator === "+" && type.kind === "string") return this.text.build(this.#parts(node));
    const isEquality = operator === "===" || operator === "!==";
    const cppOperator = isEquality ? operator.slice(0, 2) : operator;
    if (!isEquality && !["<", "<=", ">", ">=", "+", "-", "%"].includes(operator)) {
      return this.program.fail(node, `the operator ${operator} is not part of the rule language`);
    }
    const [a, b] = [this.lower(left), this.lower(right)];
    if (isEquality && ["boolean", "string", "handle"].includes(type.kind)) {
      return type.kind === "boolean" ? `(${a}) ${cppOperator} (${b})` : `${a} ${cppOperator} ${b}`;
    }
    if (!isNumeric(type) || !isNumeric(valueTypeOf(right)))
      this.program.fail(node, `${operator} cannot take such values`);
    if (operator === "%") return `eval.read(remainderOf(${a}, ${b}))`;
    // C++ would wrap around, or convert a negative number to an unsigned one. `exact` widens, as TypeScript would.
    const isSafe = isEquality && (Node.isNumericLiteral(right) || type.kind === "enum");
    return isSafe && valueTypeOf(right).kind !== "flags"
      ? `${a} ${cppOperator} ${b}`
      : `exact(${a}) ${cppOperator} exact(${b})`;
  }

  #conditional(node: ConditionalExpression): string {
    const type = valueTypeOf(node);
    const common = { string: "std::string", number: "exact", flags: "uint64_t" } as Partial<Record<string, string>>;
    const branch = (value: Node): string => `${common[type.kind] ?? ""}(${this.lower(value)})`;
    if (type.kind === "object" || type.kind === "list")
      this.program.fail(node, "?: can only choose between plain values");
    return `${this.condition(node.getCondition())} ? ${branch(node.getWhenTrue())} : ${branch(node.getWhenFalse())}`;
  }

  /** The pieces of a template literal or of a sum of strings. */
  #parts(node: Node): (string | Value)[] {
    if (Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node)) return [node.getLiteralText()];
    if (Node.isTemplateExpression(node)) {
      const spans = node.getTemplateSpans();
      return [
        node.getHead().getLiteralText(),
        ...spans.flatMap((span) => [...this.#parts(span.getExpression()), span.getLiteral().getLiteralText()]),
      ];
    }
    const type = valueTypeOf(node, this.choose);
    if (Node.isBinaryExpression(node) && node.getOperatorToken().getText() === "+" && type.kind === "string") {
      return [...this.#parts(node.getLeft()), ...this.#parts(node.getRight())];
    }
    const cpp = this.lower(node);
    return this.text.canPrint(type) ? [{ cpp, type }] : this.program.fail(node, "such a value cannot be printed");
  }
}
