/** The rule compiler: rule files in, checks out. */
import type { Check, Cover } from "./check.js";
import { isCommand, type Registry } from "../model/registry.js";
import { isRecorded, type Selection } from "../select/selection.js";
import {
  describedMessages,
  isInRegistry,
  messageOf,
  requirementsNamed,
  warnAboutAbsence,
  warnAboutRewording,
} from "./binding.js";
import { declareVulkan } from "./declarations.js";
import { type Helper, Helpers } from "./helpers.js";
import { type Language, type RuleFile, RuleProgram } from "./program.js";
import { lowerRule } from "./rule.js";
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
function checkTargets({ registry, intercepted }: Selection, symbols: Symbols, statement: RuleStatement): void {
  if (statement.list("on").length === 0) statement.fail("the rule is on nothing; name a command or struct in on", "on");
  for (const name of statement.list("on")) {
    const owner = symbols.owner(name);
    const isEvent = statement.program.events.includes(name) && statement.program.isBuiltIn(statement.node);
    const command = registry.commands.get(name);
    if (!owner && command && isRecorded(command)) {
      const allowed = intercepted.filter(isRecorded).map((each) => each.name);
      statement.fail(
        `${name} is recorded, and rules can be only on those that check_use intercepts: ${allowed.join(", ")}`,
        "on",
      );
    }
    if (!owner && !isEvent) statement.fail(`${name} is no command or struct that the layer can intercept`, "on");
    if (statement.has("after") && !(owner && isCommand(owner))) statement.fail("after needs a command", "after");
  }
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
  program.declare("vulkan", declareVulkan(selection));
  const symbols = new Symbols(program, selection);
  const rules = statements.filter(({ kind }) => kind === "rule");
  const helpers = new Helpers(program);
  const described = describedMessages(rules);
  for (const statement of rules) checkTargets(selection, symbols, statement);
  program.checkTypes();

  const checks = rules.flatMap((statement) =>
    statement.list("on").map((name) => {
      const target = symbols.owner(name)?.name ?? name;
      const message = messageOf(registry, described, statement, target);
      return lowerRule({ program, symbols, text, helpers }, statement, target, message);
    }),
  );
  return {
    checks,
    covers: statements.filter(({ kind }) => kind === "coveredBy").flatMap((cover) => coversOf(registry, cover)),
    helpers: helpers.all,
    events: program.events,
  };
}

/** The ids of each statement, whatever the registry. */
export function idsOfRules(language: Language, files: readonly RuleFile[]): (readonly string[])[] {
  const program = new RuleProgram(language, files);
  return program.ruleFiles.flatMap((file) => statementsOf(program, file)).map(({ ids }) => ids);
}
