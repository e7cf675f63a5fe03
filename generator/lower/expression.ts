/** Lowers the expressions of the rule language to C++, and rejects everything else. */
import type {
  ArrowFunction,
  BinaryExpression,
  CallExpression,
  ConditionalExpression,
  Identifier,
  PropertyAccessExpression,
  VariableDeclaration,
} from "ts-morph";
import { cppString, Identifiers } from "./cpp.js";
import type { RuleProgram } from "./program.js";
import type { Symbols } from "./symbols.js";
import type { TextBuilder, Value } from "./message-text.js";
import { Node, SyntaxKind } from "./ts-morph.js";
import { isNumeric, valueTypeOf } from "./value-type.js";

/** A `const` arrow function of a rule file, as a C++ function. */
export interface Helper {
  readonly name: string;
  readonly params: readonly string[];
  readonly body: string;
}

const listMethods: Readonly<Partial<Record<string, string>>> = { every: "allOf", some: "anyOf", includes: "contains" };

export class ExpressionLowering {
  /** Each comes after those that it calls. */
  readonly helpers: Helper[] = [];
  readonly #helperNames = new Identifiers<Node>();
  readonly #finished = new Set<Node>();
  readonly #inProgress = new Set<Node>();
  readonly #parameters = new Map<Node, string>();

  constructor(
    private readonly program: RuleProgram,
    private readonly symbols: Symbols,
    private readonly text: TextBuilder,
  ) {}

  /** Gives the function's parameters their C++ names, and returns the expression that is its body. */
  open(arrow: ArrowFunction, names?: readonly string[]): Node {
    if (arrow.isAsync()) this.program.fail(arrow, "a function cannot be async");
    arrow.getParameters().forEach((parameter, index) => {
      if (!Node.isIdentifier(parameter.getNameNode()) || parameter.isOptional() || parameter.isRestParameter()) {
        this.program.fail(parameter, "a parameter must be a plain name");
      }
      // The suffix keeps a name clear of C++'s keywords and macros.
      const own = `${parameter.getName().replace(/\W/g, (other) => `u${other.charCodeAt(0)}`)}_`;
      this.#parameters.set(parameter, names?.[index] ?? own);
    });
    const body = arrow.getBody();
    return Node.isBlock(body) ? this.program.fail(body, "a function's body must be one expression, not a block") : body;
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
    if (Node.isPropertyAccessExpression(node) && !node.hasQuestionDotToken()) return this.#member(node);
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
    const parameter = this.#parameters.get(declaration);
    if (parameter !== undefined) return parameter;
    if (!Node.isVariableDeclaration(declaration)) return this.#reject(node);
    if (this.program.provenanceOf(declaration) !== "rules") return node.getText();
    const value = declaration.getInitializer() ?? this.#reject(declaration);
    return `(${this.#withoutRecursion(declaration, () => this.lower(value))})`;
  }

  #withoutRecursion(declaration: VariableDeclaration, lower: () => string): string {
    if (this.#inProgress.has(declaration)) this.program.fail(declaration, `${declaration.getName()} refers to itself`);
    this.#inProgress.add(declaration);
    const cpp = lower();
    this.#inProgress.delete(declaration);
    return cpp;
  }

  #member(node: PropertyAccessExpression): string {
    const base = this.lower(node.getExpression());
    const name = node.getName();
    const member = this.symbols.memberOf(node);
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
        return shape.kind === "pointer" ? `call.read(${base}.${name})` : `${base}.${name}`;
      }
    }
  }

  /** A fact that is a value may be unknown. One that only leads to more facts cannot be. */
  #read(node: Node, cpp: string): string {
    return valueTypeOf(node).kind === "object" ? cpp : `call.read(${cpp})`;
  }

  #argument(node: Node): string {
    if (!Node.isArrowFunction(node)) return this.lower(node);
    const body = this.open(node);
    const [name = ""] = node.getParameters().map((parameter) => this.#parameters.get(parameter));
    return `[&]([[maybe_unused]] const auto& ${name}) { return ${this.condition(body)}; }`;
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
        return `helpers::${this.#helper(declaration)}(${this.#arguments(node, "call")})`;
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
        return `call.knows([&] { return ${this.lower(first)}; })`;
      case "bits": {
        const type = valueTypeOf(first);
        return "name" in type ? `bits<${type.name}>(${this.lower(first)})` : this.#reject(node);
      }
      case "chains":
      case "chained":
      case "allChained":
        return `${name}<${this.symbols.chainedStruct(node)}>(call, ${this.lower(first)}.pNext)`;
      default:
        return this.#reject(node);
    }
  }

  #helper(declaration: Node): string {
    const arrow = Node.isVariableDeclaration(declaration) ? declaration.getInitializer() : undefined;
    if (!Node.isVariableDeclaration(declaration) || !Node.isArrowFunction(arrow)) {
      return this.program.fail(declaration, "only a const that holds an arrow function can be called");
    }
    const name = this.#helperNames.of(declaration, `${declaration.getName()}_`);
    if (!this.#finished.has(declaration)) {
      const body = this.#withoutRecursion(declaration, () => this.lower(this.open(arrow)));
      const params = arrow.getParameters().flatMap((parameter) => this.#parameters.get(parameter) ?? []);
      this.helpers.push({ name, params, body });
      this.#finished.add(declaration);
    }
    return name;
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
    if (operator === "%") return `call.read(remainderOf(${a}, ${b}))`;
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
    const type = valueTypeOf(node);
    if (Node.isBinaryExpression(node) && node.getOperatorToken().getText() === "+" && type.kind === "string") {
      return [...this.#parts(node.getLeft()), ...this.#parts(node.getRight())];
    }
    const cpp = this.lower(node);
    return this.text.canPrint(type) ? [{ cpp, type }] : this.program.fail(node, "such a value cannot be printed");
  }
}
