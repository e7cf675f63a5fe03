import { printable } from "../../generator/base/characters.js";
import { type Finding, headline } from "./finding.js";
import { describeFrame, type Frame } from "./frames.js";
import type { Example, Group, Summary } from "./summary.js";
import {
  counted,
  elsewhereOf,
  exporterOf,
  listOf,
  namedObjectsOf,
  outsideAnyTest,
  timesOf,
  totals,
  whereOf,
} from "./wording.js";

const maxFrames = 8;
const maxTests = 5;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function describeStack(heading: string, frames: readonly Frame[]): string[] {
  const lines = frames.slice(0, maxFrames).map((frame, index) => `    #${index} ${describeFrame(frame)}`);
  return lines.length > 0 ? [`${heading}:`, ...lines] : [];
}

function describeInFull(finding: Finding): string[] {
  const named = namedObjectsOf(finding);
  return [
    ...headline(finding).split("\n"),
    ...(named.length > 0 ? [`objects: ${named.join(", ")}`] : []),
    // The message itself shows the stacks that have no heading.
    ...finding.stacks.flatMap(({ heading, frames }) => (heading === "" ? [] : describeStack(heading, frames))),
  ];
}

function describeExample(example: Example): string[] {
  const { finding, wasShown } = example;
  const { exporter } = finding;
  return [
    whereOf(example) + (wasShown ? `; ${finding.call}(), in full above` : ""),
    ...indented(wasShown ? [] : describeInFull(finding)),
    // The layer's own text never has this one.
    ...indented(exporter ? describeStack(`exported by ${exporterOf(exporter)} at`, exporter.frames) : []),
  ];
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
