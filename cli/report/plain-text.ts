import { printable } from "../../generator/base/characters.js";
import { type Finding, headline } from "./finding.js";
import type { Group, Summary } from "./summary.js";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describeExample(finding: Finding, count: number): string[] {
  const { process, device, driver, objects } = finding;
  const hardware = device ? ` on ${device.name}${driver?.info ? `, ${driver.info}` : ""}` : "";
  const named = objects.filter(({ name }) => name !== "").map(({ type, handle, name }) => `${type} ${handle}[${name}]`);
  return [
    `${counted(count, "time")} in ${process.name} (first in process ${process.pid})${hardware}`,
    ...[...headline(finding).split("\n"), ...(named.length > 0 ? [`objects: ${named.join(", ")}`] : [])].map(
      (line) => `  ${line}`,
    ),
  ];
}

export function groupTitle({ first, count, isCapped }: Group): string {
  return `${first.severity}: ${printable(first.id)} (${isCapped ? "at least " : ""}${counted(count, "time")})`;
}

/** Safe for a terminal, and for XML once its markup is escaped. */
export function groupDetails({ first, count, examples }: Group): string[] {
  const shown = [...examples.values()];
  const elsewhere = shown.reduce((rest, example) => rest - example.count, count);
  return [
    ...shown.flatMap((example) => describeExample(example.finding, example.count)),
    ...(elsewhere > 0 ? [`${counted(elsewhere, "time")} elsewhere`] : []),
    `Rule: ${first.text}${first.url === "" ? "" : ` (${first.url})`}`,
    ...new Set(shown.map(({ finding }) => `Fix: ${finding.fix}`)),
  ].map(printable);
}

export function totals({ groups, suppressed }: Summary): string {
  const total = (severity: Finding["severity"]): string =>
    counted(
      groups.reduce((sum, { first, count }) => sum + (first.severity === severity ? count : 0), 0),
      severity,
    );
  const found = groups.length === 0 ? "no findings" : `${total("error")}, ${total("warning")}`;
  return suppressed > 0 ? `${found}; ${suppressed} suppressed` : found;
}

export function renderText(summary: Summary, decorate: (title: string, group: Group) => string): string {
  const blocks = summary.groups.map((group) =>
    [decorate(groupTitle(group), group), ...groupDetails(group).map((line) => `  ${line}`), "", ""].join("\n"),
  );
  return `${blocks.join("")}vkfd: ${totals(summary)}\n`;
}
