/** The rule compiler: rule files in, checks out. */
import type { ArrowFunction, Node } from "ts-morph";
import type { Check, Cover, Message } from "./check.js";
import { fieldsOf, isCommand, type Owner, type Registry } from "../model/registry.js";
import type { Selection } from "../select/selection.js";
import {
  describedMessages,
  isInRegistry,
  messageOf,
  requirementsNamed,
  warnAboutAbsence,
  warnAboutRewording,
} from "./binding.js";
import { declareVulkan } from "./declarations.js";
import { ExpressionLowering, type Helper } from "./expression.js";
import { fieldPath, stepInto } from "./field-path.js";
import { type Language, type RuleFile, RuleProgram } from "./program.js";
import { type RuleStatement, statementsOf } from "./statements.js";
import { Symbols } from "./symbols.js";
import type { TextBuilder } from "./message-text.js";

export interface CompiledRules {
  readonly checks: readonly Check[];
  readonly covers: readonly Cover[];
  readonly helpers: readonly Helper[];
  readonly events: readonly string[];
}

export interface ParsedRules {
  readonly program: RuleProgram;
  readonly statements: readonly RuleStatement[];
  /** The names of the commands, structs and events that the rules are on. */
  readonly targets: readonly string[];
  readonly warnings: readonly string[];
}

interface Context {
  readonly registry: Registry;
  readonly symbols: Symbols;
  readonly expressions: ExpressionLowering;
  readonly described: Map<string, Message>;
}

/** A rule that the registry lacks may name types that it lacks too, so it goes before the type check. */
function leaveOutAbsentRules(program: RuleProgram, registry: Registry): string[] {
  return program.ruleFiles.flatMap((file) => {
    const absent = statementsOf(program, file).filter((statement) => !isInRegistry(registry, statement));
    const warnings = absent.flatMap((statement) => warnAboutAbsence(registry, statement));
    program.blank(
      file,
      absent.map(({ node }) => node),
    );
    return warnings;
  });
}

/** The type checker would say the same with a list of every target. */
function checkTargets({ symbols }: Context, statement: RuleStatement): void {
  if (statement.list("on").length === 0) statement.fail("the rule is on nothing; name a command or struct in on", "on");
  for (const name of statement.list("on")) {
    const owner = symbols.owner(name);
    const isEvent = statement.program.events.includes(name) && statement.program.isBuiltIn(statement.node);
    if (!owner && !isEvent) statement.fail(`${name} is no command or struct that the layer can intercept`, "on");
    if (statement.has("after") && !(owner && isCommand(owner))) statement.fail("after needs a command", "after");
  }
}

function pathOf({ symbols, expressions }: Context, arrow: ArrowFunction, roots: readonly string[]): string | undefined {
  const named = arrow.getParameters().map((parameter, index): [Node, string] => [parameter, roots[index] ?? "at"]);
  return fieldPath(symbols, expressions.open(arrow), new Map(named));
}

function blamedField(context: Context, statement: RuleStatement, id: string, owner: Owner | undefined): string {
  const [each, at] = [statement.arrow("each"), statement.arrow("at")];
  const list = each && pathOf(context, each, ["at"]);
  const element = list === undefined ? undefined : `${list}.index(index)`;
  if (at) return pathOf(context, at, ["at", element ?? "at"]) ?? statement.fail("at must name a field", "at");
  const [, , fieldName] = id.split("-");
  const field = owner && fieldsOf(owner).find(({ name }) => name === fieldName);
  return element ?? (field ? stepInto("at", field) : "at");
}

function lowerRule(context: Context, statement: RuleStatement): Check[] {
  const { registry, symbols, expressions } = context;
  const body = (name: string): Node | undefined => {
    const arrow = statement.arrow(name);
    const names = statement.has("each") ? ["subject", "element"] : ["subject"];
    if (arrow && arrow.getParameters().length > names.length) statement.fail("an element needs each", name);
    return arrow && expressions.open(arrow, names);
  };
  const required = (name: string): Node => body(name) ?? statement.fail(`the rule lacks ${name}`);
  const [each, when, requirement] = [body("each"), body("when"), required("require")];
  const violated = `!(${expressions.condition(requirement)})`;
  const oneLine = (node: Node): string => node.getText().replace(/\s+/g, " ");
  const common = {
    stage: statement.has("after") ? "after" : "explicit",
    each: each && expressions.lower(each),
    broken: when ? `(${expressions.condition(when)}) &&\n${violated}` : violated,
    found: expressions.lower(required("found")),
    fix: statement.text("fix") ?? "",
    gap: statement.text("partial"),
    source: {
      ids: statement.ids,
      place: statement.program.locate(statement.node),
      summary: [
        ...(each ? [`for each of ${oneLine(each)}`] : []),
        ...(when ? [`when ${oneLine(when)}`] : []),
        `require ${oneLine(requirement)}`,
      ].join("\n"),
    },
  } as const;

  return statement.list("on").map((name) => {
    const owner = symbols.owner(name);
    const target = owner?.name ?? name;
    const message = messageOf(registry, context.described, statement, target);
    return { ...common, message, target, field: blamedField(context, statement, message.id, owner) };
  });
}

function coversOf(registry: Registry, statement: RuleStatement): Cover[] {
  const by = statement.list("by");
  return requirementsNamed(registry, statement).map(({ vuid }) => ({ vuid, by, note: statement.text("note") ?? "" }));
}

/** The first half, which needs no types. What the rules are on decides which types there will be. */
export function parseRules(registry: Registry, language: Language, files: readonly RuleFile[]): ParsedRules {
  const program = new RuleProgram(language, files);
  program.checkSyntax();
  const absences = leaveOutAbsentRules(program, registry);
  const statements = program.ruleFiles.flatMap((file) => statementsOf(program, file));
  return {
    program,
    statements,
    targets: statements.flatMap((statement) => statement.list("on")),
    warnings: [...absences, ...statements.flatMap((statement) => warnAboutRewording(registry, statement))],
  };
}

export function compileRules(
  { program, statements }: ParsedRules,
  selection: Selection,
  text: TextBuilder,
): CompiledRules {
  const { registry } = selection;
  const words = new Set(program.ruleFiles.flatMap((file) => file.getFullText().match(/\w+/g) ?? []));
  program.declare(
    "vulkan",
    declareVulkan(selection, (name) => words.has(name)),
  );
  const symbols = new Symbols(program, selection);
  const rules = statements.filter(({ kind }) => kind === "rule");
  const expressions = new ExpressionLowering(program, symbols, text);
  const context = { registry, symbols, expressions, described: describedMessages(rules) };
  for (const statement of rules) checkTargets(context, statement);
  program.checkTypes();

  return {
    checks: rules.flatMap((statement) => lowerRule(context, statement)),
    covers: statements.filter(({ kind }) => kind === "coveredBy").flatMap((cover) => coversOf(registry, cover)),
    helpers: expressions.helpers,
    events: program.events,
  };
}

/** The ids of each statement, whatever the registry. */
export function idsOfRules(language: Language, files: readonly RuleFile[]): (readonly string[])[] {
  const program = new RuleProgram(language, files);
  return program.ruleFiles.flatMap((file) => statementsOf(program, file)).map(({ ids }) => ids);
}
