/** What `vkfd explain` says about a rule. */
import type { Analysis } from "./analysis.js";
import { type Check, type Message, messageFor } from "../lower/check.js";
import { groupBy, uniqueBy } from "../base/collections.js";

export interface Explanation {
  readonly id: string;
  readonly lines: readonly string[];
}

function describeChecks(checks: readonly Check[]): string[] {
  return [...groupBy(checks, ({ source }) => source.place + source.summary).values()].flatMap((group) => {
    const distinct = (pick: (check: Check) => string): string[] => [...new Set(group.map(pick))];
    return [
      "",
      `Checked on ${distinct(({ target }) => target).join(", ")} (${distinct(({ source }) => source.place).join()}):`,
      ...distinct(({ source }) => source.summary).flatMap((summary) => summary.split("\n").map((line) => `  ${line}`)),
      ...distinct(({ fix }) => `Fix: ${fix}`),
    ];
  });
}

function describe({ checks, coverage }: Analysis, { id, text, url, severity }: Message): Explanation {
  const own = checks.filter(({ message }) => message.id === id);
  const outside = own.length > 0 ? `checked (${severity})` : "outside vkfd's scope; the Khronos layer may check it";
  const entry = coverage.find(({ vuid }) => vuid === id);
  const status = entry ? [entry.status, entry.note].filter(Boolean).join(": ") : outside;
  return { id, lines: [...[text, url].filter(Boolean), "", `Status: ${status}`, ...describeChecks(own)] };
}

/** Five digits can match several VUIDs. An id that the rule has in another registry finds the one that it has here. */
export function explain(analysis: Analysis, query: string): Explanation[] {
  const matches = (id: string): boolean =>
    /^\d{5}$/.test(query) ? id.endsWith(`-${query}`) : id.toLowerCase() === query.toLowerCase();
  const requirements = [...analysis.selection.registry.requirements.values()].filter(({ vuid }) => matches(vuid));
  const checks = analysis.checks.filter(({ message }) => matches(message.id));
  const exact = [...checks.map(({ message }) => message), ...requirements.map(messageFor)];
  const renumbered = analysis.checks.filter(({ source }) => source.ids.some(matches)).map(({ message }) => message);
  return uniqueBy(exact.length > 0 ? exact : renumbered, ({ id }) => id).map((message) => describe(analysis, message));
}
