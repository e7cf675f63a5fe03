import { printable } from "../../generator/base/characters.js";
import { type Finding, headline } from "./finding.js";
import { describeFrame } from "./frames.js";
import type { Example, Group, Summary } from "./summary.js";
import { counted, elsewhereOf, listOf, namedObjectsOf, outsideAnyTest, timesOf, totals, whereOf } from "./wording.js";

const maxFrames = 8;
const maxTests = 5;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Nothing if the message shows the stack itself. */
function describeStack({ stacks, message }: Finding): string[] {
  const frames = (stacks[0]?.frames ?? []).slice(0, maxFrames).map(describeFrame);
  return frames.every((frame) => message.includes(frame)) ? [] : frames.map((frame) => `  at ${frame}`);
}

function describeExample(example: Example): string[] {
  const { finding, wasShown } = example;
  if (wasShown) return [`${whereOf(example)}; ${finding.call}(), in full above`];
  const named = namedObjectsOf(finding);
  const objects = named.length > 0 ? [`objects: ${named.join(", ")}`] : [];
  return [whereOf(example), ...indented([...headline(finding).split("\n"), ...objects, ...describeStack(finding)])];
}

export function groupTitle(group: Group): string {
  return `${group.first.severity}: ${printable(group.first.id)} (${timesOf(group)})`;
}

/** Safe for a terminal, and for XML once its markup is escaped. */
export function groupDetails(group: Group, { grouping }: Summary): string[] {
  const { first, examples, tests } = group;
  const all = [...examples.values()];
  const inFull = all.filter(({ wasShown }) => !wasShown);
  const listsTests = grouping === "id" && tests.size > 0;
  return [
    ...all.flatMap(describeExample),
    ...elsewhereOf(group),
    ...(listsTests ? [`In ${counted(tests.size, "test")}: ${listOf([...tests], maxTests)}`] : []),
    ...(inFull.length > 0 ? [`Rule: ${first.text}${first.url === "" ? "" : ` (${first.url})`}`] : []),
    ...new Set(inFull.map(({ finding }) => `Fix: ${finding.fix}`)),
  ].map(printable);
}

type Decorate = (title: string, group: Group) => string;

function blockOf(group: Group, summary: Summary, decorate: Decorate): string[] {
  return [decorate(groupTitle(group), group), ...indented(groupDetails(group, summary))];
}

/** A fault that many tests meet at one place is given in full once. */
function blocksByTest(summary: Summary, decorate: Decorate): string[][] {
  const shown = new Set<string>();
  const describe = (group: Group): string[] => {
    const before = shown.size;
    for (const place of group.examples.keys()) shown.add(group.first.id + place);
    return shown.size > before
      ? blockOf(group, summary, decorate)
      : [`${decorate(groupTitle(group), group)}, as above`];
  };
  return summary.byTest.map(({ test, groups }) => [
    test === "" ? outsideAnyTest : `test ${printable(test)}`,
    ...indented(groups.flatMap(describe)),
  ]);
}

export function renderText(summary: Summary, decorate: Decorate): string {
  const blocks =
    summary.grouping === "test"
      ? blocksByTest(summary, decorate)
      : summary.groups.map((group) => blockOf(group, summary, decorate));
  return `${blocks.map((lines) => `${lines.join("\n")}\n\n`).join("")}vkfd: ${totals(summary)}\n`;
}
