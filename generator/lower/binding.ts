/** Matches a rule's ids and wordings against the registry at hand. */
import { type Message, messageFor } from "./check.js";
import { uniqueBy } from "../base/collections.js";
import { compareVersions, formatVersion, parseVersion, type Registry, type Requirement } from "../model/registry.js";
import { fingerprintOf } from "../model/wording.js";
import type { RuleStatement } from "./statements.js";

function isOwnId(id: string): boolean {
  return !/^VUID-/i.test(id);
}

export function requirementsNamed(registry: Registry, { ids }: RuleStatement): Requirement[] {
  return ids.flatMap((id) => registry.requirements.get(id) ?? []);
}

export function isInRegistry(registry: Registry, statement: RuleStatement): boolean {
  return statement.ids.some(isOwnId) || requirementsNamed(registry, statement).length > 0;
}

function wordingsOf(statement: RuleStatement): { age: (registry: Registry) => number; fingerprint: string }[] {
  return statement.list("wordings").map((wording) => {
    const [versionText = "", fingerprint = ""] = wording.split(":");
    const version = parseVersion(versionText);
    if (!version || !fingerprint) statement.fail(`"${wording}" is not of the form "1.3.239:fingerprint"`, "wordings");
    return { age: (registry) => compareVersions(registry.version, version), fingerprint };
  });
}

/**
 * Wordings prove that some registry had the id, so without them it is taken for a slip. With them, absence is
 * expected only from a registry older than them all.
 */
export function warnAboutAbsence(registry: Registry, statement: RuleStatement): string[] {
  const wordings = wordingsOf(statement);
  const absence = `${statement.ids.join(", ")} is not in validusage.json ${formatVersion(registry.version)}`;
  if (wordings.length === 0) statement.fail(`unknown VUID: ${absence}`);
  if (wordings.every(({ age }) => age(registry) < 0)) return [];
  return [`${statement.program.locate(statement.node)}: ${absence}, so the rule is left out; was it renumbered?`];
}

export function warnAboutRewording(registry: Registry, statement: RuleStatement): string[] {
  const known = wordingsOf(statement).map(({ fingerprint }) => fingerprint);
  return requirementsNamed(registry, statement)
    .filter((requirement) => known.length > 0 && !known.includes(fingerprintOf(requirement)))
    .map(
      (requirement) =>
        `${statement.program.locate(statement.node)}: ${requirement.vuid} is worded differently from what the rule ` +
        `was written against; if it still holds, add "${formatVersion(registry.version)}:${fingerprintOf(requirement)}" ` +
        "to its wordings",
    );
}

/** Several rules can share an id of their own. The first one describes it for all. */
function ownMessage(statement: RuleStatement, id: string, described: Map<string, Message>): Message {
  if (!/^[A-Za-z][\w.:-]*$/.test(id))
    statement.fail("an id starts with a letter, then has letters, digits and _ . : -");
  if (/^VKFD-/i.test(id) && !statement.program.isBuiltIn(statement.node)) {
    statement.fail("ids that start with VKFD- are vkfd's own; use your team's prefix");
  }
  const message =
    described.get(id) ?? statement.fail(`${id} is no VUID, so the rule needs text: the requirement in words`);
  const differs = (property: "text" | "severity"): boolean =>
    (statement.text(property) ?? message[property]) !== message[property];
  if (differs("text") || differs("severity")) statement.fail(`another rule gives ${id} a different text or severity`);
  return message;
}

export function describedMessages(statements: readonly RuleStatement[]): Map<string, Message> {
  const messages = statements.flatMap((statement): Message[] => {
    const [id, text] = [statement.ids.find(isOwnId), statement.text("text")];
    const severity = statement.text("severity") === "warning" ? "warning" : "error";
    return id === undefined || text === undefined ? [] : [{ id, severity, text, url: "" }];
  });
  return new Map(uniqueBy(messages, ({ id }) => id).map((message) => [message.id, message]));
}

export function messageOf(
  registry: Registry,
  described: Map<string, Message>,
  statement: RuleStatement,
  target: string,
): Message {
  const requirements = requirementsNamed(registry, statement);
  const requirement = requirements.find(({ owner }) => owner === target) ?? requirements[0];
  if (!requirement) return ownMessage(statement, statement.ids.find(isOwnId) ?? "", described);
  const stray = ["text", "severity"].find((property) => statement.has(property));
  if (stray !== undefined) statement.fail(`a VUID takes its ${stray} from the specification`, stray);
  return messageFor(requirement);
}
