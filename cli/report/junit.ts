import { escapeUTF8 } from "entities";
import { printable } from "../../generator/base/characters.js";
import { headline } from "./finding.js";
import type { Group, Summary } from "./summary.js";
import { groupDetails, groupTitle } from "./plain-text.js";

function attribute(text: string): string {
  return `"${escapeUTF8(printable(text))}"`;
}

function testCase(group: Group, fails: boolean): string {
  const { first } = group;
  const details = escapeUTF8([groupTitle(group), ...groupDetails(group)].join("\n"));
  const message = attribute(headline(first).split("\n", 1).join());
  const body = fails
    ? `<failure type=${attribute(first.severity)} message=${message}>${details}</failure>`
    : `<system-out>${details}</system-out>`;
  return `<testcase classname="vkfd" name=${attribute(first.id)}>${body}</testcase>`;
}

/** One test case for each id. With no findings there is one that passes, as some servers reject an empty suite. */
export function renderJUnit(summary: Summary): string {
  const { groups } = summary;
  const found = groups.map((group) => testCase(group, summary.fails(group)));
  const cases = found.length > 0 ? found : ['<testcase classname="vkfd" name="no findings"/>'];
  const counts = `tests="${cases.length}" failures="${groups.filter((group) => summary.fails(group)).length}" errors="0"`;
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
