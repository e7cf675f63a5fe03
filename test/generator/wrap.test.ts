import { expect, test } from "vitest";
import { loadAnalysis } from "../../cli/build/load.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { renderProject } from "../../generator/render/project.js";
import { wrapCpp } from "../../generator/render/wrap.js";

const [a, b, c] = ["a", "b", "c"].map((letter) => letter.repeat(60));
const lines = (code: string) => wrapCpp(code).split("\n");

test("a line breaks at its loosest operator, and inside brackets only if it must", () => {
  expect(lines(`  return f(${a} && ${b}) || ${c} && x;`)).toEqual([
    "  return f(",
    `      ${a} &&`,
    `      ${b}`,
    "  ) ||",
    `      ${c} && x;`,
  ]);
});

test("a lambda stays beside the call that takes it, and each binding gets a line", () => {
  expect(lines("anyOf(list, [&] { const auto x = 1; return x; });")).toEqual([
    "anyOf(list, [&] {",
    "    const auto x = 1;",
    "    return x;",
    "});",
  ]);
});

test("nothing in a string counts as code", () => {
  const text = String.raw`"${a}\" && (, // { const auto x = ${b}\\"`;
  expect(lines(`f(${text}, '(');`)).toEqual(["f(", `    ${text},`, "    '('", ");"]);
});

test("a comment moves above its code, and a directive stays whole", () => {
  expect(lines(`  f();  // ${a} ${b}`)).toEqual([`  // ${a}`, `  // ${b}`, "  f();"]);
  expect(lines(`#if ${a} && ${b}`)).toHaveLength(1);
});

test("the only generated lines over 120 columns are single strings", () => {
  const long = renderProject(loadAnalysis({}), readPackageSources())
    .filter(({ path }) => /^generated\/.*\.(cpp|h)$/.test(path))
    .flatMap(({ text }) => text.split("\n").filter((line) => line.length > 120));
  expect(long.filter((line) => !/^ *"(\\.|[^"\\])*"(sv)?[,;]?$/.test(line))).toEqual([]);
});
