/**
 * docs/rules.md. The ids and the words of each explicit rule's row are written by hand, on the page. All else in its
 * tables comes from the rules and the cases, and `npm run docs` writes it again.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadAnalysis } from "../../cli/build/load.js";
import type { Analysis } from "../../generator/analysis/analysis.js";
import { groupBy, sortedBy } from "../../generator/base/collections.js";
import { idsOfRules } from "../../generator/lower/rules.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { setAside } from "../../registry/shared-objects.js";
import { type Case, listCases } from "../support/cases.js";
import { root } from "../support/paths.js";
import { need } from "../support/world.js";

const path = join(root, "docs/rules.md");
const page = readFileSync(path, "utf8");

/** Its ids and its words. */
const explicitRow = /^\|((?:\d{5}|`VKFD-)[^|]*)\|([^|]*)\|.*$/gm;
const idsIn = (cell: string): string[] => cell.match(/\d{5}|VKFD-[\w-]+/g) ?? [];
const short = (id: string) => /\d{5}$/.exec(id)?.[0] ?? id;
const isImplicit = (id: string) => short(id).startsWith("VUID-");
const distinct = <T>(items: T[]) => [...new Set(items)];

const rigNames = {
  lavapipe: "lavapipe",
  swiftShader: "SwiftShader",
  guest: "guest",
  radv: "RADV",
  nvk: "NVK",
  testDriver: "test driver",
  guestTestDriver: "test driver",
};

function provenOn(cases: Case[], ids: string[]) {
  const rigs: string[] = cases.flatMap((each) => (each.ids.some((id) => ids.includes(short(id))) ? each.rigs : []));
  return distinct(Object.entries(rigNames).flatMap(([rig, name]) => (rigs.includes(rig) ? name : []))).join(", ");
}

/** A note that several rows share is printed once, under the first id that has it. */
class Footnotes {
  readonly #labels = new Map<string, string>();

  mark(id: string, notes: string[]) {
    const labels = distinct(notes).map((note) => {
      let label = id;
      while ([...this.#labels.values()].includes(label)) label += "a";
      if (!this.#labels.has(note)) this.#labels.set(note, label);
      return `[^${this.#labels.get(note)}]`;
    });
    return labels.join("");
  }

  toString() {
    return [...this.#labels].map(([note, label]) => `[^${label}]: ${note}`).join("\n");
  }
}

function levelOf(checks: Analysis["checks"]) {
  if (checks.some(({ message }) => message.severity === "warning")) return "warning";
  return checks.some(({ assumption }) => assumption !== undefined) ? "error or warning" : "error";
}

function implicitRows({ coverage }: Analysis, cases: Case[], footnotes: Footnotes) {
  const checked = coverage.filter(({ vuid, status }) => isImplicit(vuid) && status !== "covered-by");
  const byOwner = groupBy(checked, ({ vuid }) => vuid.split("-")[1]);
  return sortedBy(byOwner, ([owner]) => owner.toLowerCase()).map(([owner, rules]) => {
    const members = rules.map(
      ({ vuid, note }) => `\`${vuid.split("-")[2]}\`${footnotes.mark(owner, note ? [note] : [])}`,
    );
    const ids = rules.map(({ vuid }) => vuid);
    return `|\`${owner}\`|${distinct(members).join(", ")}|${provenOn(cases, ids)}|`;
  });
}

function replaceSection(text: string, name: string, lines: string[]) {
  const section = new RegExp(`(?<=<!-- ${name} -->\n)[^]*?(?=<!--|$)`);
  expect(text).toMatch(section);
  return text.replace(section, () => `${lines.join("\n")}\n\n`).replace(/\n+$/, "\n");
}

test("each explicit rule, of any registry, has one row with words, and each row has a rule", () => {
  const { language, rules } = readPackageSources();
  const files = rules.map((file) => ({ ...file, isBuiltIn: true }));
  const written = distinct(idsOfRules(language, files).flat().map(short)).filter((id) => !isImplicit(id));
  const described = [...page.matchAll(explicitRow)].flatMap(([, ids, words]) => (words.trim() ? idsIn(ids) : []));
  expect(described.sort(), "add a row |ID|what is wrong| to docs/rules.md, then run npm run docs").toEqual(
    written.sort(),
  );
});

test("the rest of its tables is current", async (context) => {
  const recent = loadAnalysis({ registry: `${need(context, "trixie")}/share/vulkan/registry` });
  const checks = [...recent.checks, ...loadAnalysis({}).checks];
  const [cases, footnotes] = [listCases(), new Footnotes()];

  let text = page.replace(explicitRow, (_, cell: string, words: string) => {
    const ids = idsIn(cell);
    const own = checks.filter(({ message }) => ids.includes(short(message.id)));
    const gaps = footnotes.mark(
      ids[0],
      own.flatMap(({ gap }) => gap ?? []),
    );
    return `|${cell}|${words}|${levelOf(own)}${gaps}|${provenOn(cases, ids)}|`;
  });
  text = replaceSection(text, "implicit", [
    "|Command or struct|Members|Proven on|",
    "|-|-|-|",
    ...implicitRows(recent, cases, footnotes),
  ]);
  text = replaceSection(
    text,
    "set aside",
    setAside.map(({ reason }) => `- ${reason}`),
  );
  text = replaceSection(text, "footnotes", [String(footnotes)]);
  await expect(text).toMatchFileSnapshot(path);
});
