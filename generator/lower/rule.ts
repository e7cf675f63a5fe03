/** Lowers one rule for one of its targets. */
import { basename } from "node:path";
import { Node } from "ts-morph";
import { fieldsOf, type Owner } from "../model/registry.js";
import type { Check, Message } from "./check.js";
import { type Environment, type Expected, ExpressionLowering } from "./expression.js";
import { FieldPaths, stepInto } from "./field-path.js";
import { type FunctionShape, shapeOf } from "./function-shape.js";
import { type Local, Scope } from "./scope.js";
import type { RuleStatement } from "./statements.js";
import type { ChooseName } from "./value-type.js";

function functionOf(statement: RuleStatement, name: string): FunctionShape | undefined {
  const arrow = statement.arrow(name);
  const shape = arrow && shapeOf(statement.program, arrow);
  if (shape && shape.params.length > (statement.has("each") ? 2 : 1)) statement.fail("an element needs each", name);
  return shape;
}

/** The functions of a rule share their arguments, which go by the first name that is more than a placeholder. */
function declareArgument(scope: Scope, functions: readonly (FunctionShape | undefined)[], position: number): Local {
  const params = functions.flatMap((shape) => shape?.params[position] ?? []);
  return scope.declare(params.map((param) => param.getName()).find((name) => name !== "_") ?? "value", params);
}

function blamedField({ program, symbols }: Environment, statement: RuleStatement, id: string, owner?: Owner): string {
  const paths = new FieldPaths(program, symbols);
  const [each, at] = [statement.arrow("each"), statement.arrow("at")];
  const list = each && paths.ofResult(each, ["at"]);
  const element = list === undefined ? undefined : `${list}.index(index)`;
  if (at) return paths.ofResult(at, ["at", element ?? "at"]) ?? statement.fail("at must name a field", "at");
  const [, , fieldName] = id.split("-");
  const field = owner && fieldsOf(owner).find(({ name }) => name === fieldName);
  return element ?? (field ? stepInto("at", field) : "at");
}

function summaryOf(parts: Readonly<Record<string, FunctionShape | undefined>>): string {
  const lines = Object.entries(parts).flatMap(([label, shape]) => {
    const bindings = new Set(
      shape?.bindings.map((binding) => (Node.isBindingElement(binding) ? binding.getParent().getParent() : binding)),
    );
    return shape
      ? [`${label} ${shape.result.getText()}`, ...[...bindings].map((each) => `where ${each.getText()}`)]
      : [];
  });
  return lines.map((line) => line.replace(/\s+/g, " ").replace(/^where/, "  where")).join("\n");
}

export function lowerRule(environment: Environment, statement: RuleStatement, target: string, message: Message): Check {
  const { program, symbols } = environment;
  const owner = symbols.owner(target);
  const required = (name: string): FunctionShape =>
    functionOf(statement, name) ?? statement.fail(`the rule lacks ${name}`);
  const [each, when] = [functionOf(statement, "each"), functionOf(statement, "when")];
  const assumes = functionOf(statement, "assumes");
  const [requirement, found] = [required("require"), required("found")];

  const scope = new Scope();
  const subject = declareArgument(scope, [each, when, requirement, assumes, found], 0);
  const element = declareArgument(scope, [when, requirement, assumes, found], 1);
  const chooseForTarget: ChooseName = (names) => {
    const [only = "", other] = names.filter((name) => owner && symbols.typesBelow(owner).has(name));
    return other === undefined ? only : "";
  };
  const expressions = new ExpressionLowering(environment, scope, chooseForTarget);
  const lambdaOf = (shape: FunctionShape, expected: Expected): string =>
    `[&] { ${expressions.body(shape, expected).join(" ")} }`;
  const lambdas: Check["lambdas"][number][] = [];
  const lower = (name: string, shape: FunctionShape, expected: Expected): string => {
    if (shape.bindings.length === 0) {
      if (expected === "value") return expressions.lower(shape.result);
      const cpp = expressions.condition(shape.result);
      return Node.isBinaryExpression(shape.result) || Node.isConditionalExpression(shape.result) ? `(${cpp})` : cpp;
    }
    lambdas.push({ name, cpp: lambdaOf(shape, expected) });
    return `${name}()`;
  };

  const list = each && lambdaOf(each, "value");
  const applies = when ? `${lower("when", when, "condition")} && ` : "";
  const holds = lower("require", requirement, "condition");
  const broken = applies + (holds.startsWith("!") ? holds.slice(1) : `!${holds}`);
  const assumption = assumes && lower("assumes", assumes, "value");
  const text = lower("found", found, "value");
  const place = program.locate(statement.node);
  return {
    message,
    target,
    stage: statement.has("after") ? "after" : "explicit",
    subjectName: subject.isUsed ? subject.name : undefined,
    each: list === undefined ? undefined : { list, name: element.isUsed ? element.name : undefined },
    lambdas,
    broken,
    assumption,
    field: blamedField(environment, statement, message.id, owner),
    found: text,
    fix: statement.text("fix") ?? "",
    gap: statement.text("partial"),
    source: {
      ids: statement.ids,
      place,
      shortPlace: basename(place),
      summary: summaryOf({ "for each of": each, when, require: requirement, "only a warning if it assumes": assumes }),
    },
  };
}
