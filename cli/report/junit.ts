import { escapeUTF8 } from "entities";
import { printable } from "../../generator/base/characters.js";
import { headline } from "./finding.js";
import { groupDetails, groupTitle } from "./plain-text.js";
import type { Group, Summary } from "./summary.js";
import { outsideAnyTest } from "./wording.js";

interface TestCase {
  readonly name: string;
  readonly groups: readonly Group[];
}

function attribute(text: string): string {
  return `"${escapeUTF8(printable(text))}"`;
}

function renderCase({ name, groups }: TestCase, summary: Summary): string {
  const details = escapeUTF8(
    groups.flatMap((group) => [groupTitle(group), ...groupDetails(group, summary)]).join("\n"),
  );
  const cause = groups.find((group) => summary.fails(group))?.first;
  const body = cause
    ? `<failure type=${attribute(cause.severity)} message=${attribute(headline(cause).split("\n", 1).join())}>${details}</failure>`
    : `<system-out>${details}</system-out>`;
  return `<testcase classname="vkfd" name=${attribute(name)}>${body}</testcase>`;
}

/** One test case for each id, or each test. With no findings one passes, as some servers reject an empty suite. */
export function renderJUnit(summary: Summary): string {
  const found: TestCase[] =
    summary.grouping === "test"
      ? summary.byTest.map(({ test, groups }) => ({ name: test || outsideAnyTest, groups }))
      : summary.groups.map((group) => ({ name: group.first.id, groups: [group] }));
  const cases =
    found.length > 0
      ? found.map((each) => renderCase(each, summary))
      : ['<testcase classname="vkfd" name="no findings"/>'];
  const failures = found.filter(({ groups }) => groups.some((group) => summary.fails(group))).length;
  const counts = `tests="${cases.length}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="vkfd" ${counts}>`,
    `  <testsuite name="vkfd" ${counts}>`,
    ...cases.map((line) => `    ${line}`),
    "  </testsuite>",
    "</testsuites>",
    "",
  ].join("\n");
}
