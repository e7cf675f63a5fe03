import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/world.js";
import { line, report, stored } from "./stored-findings.js";

// One pattern in the schema has a stray bracket, which only a regular expression without the u flag allows.
const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
const validate = ajv.compile(
  createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"),
);

/** The run of a log that the schema accepts. */
async function sarif(findings: string, root: string, ...args: string[]) {
  const log = JSON.parse((await report({ findings }, "--format", "sarif", "--source-root", root, ...args)).stdout);
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const stackOf = (...files: string[]) => [{ frames: files.map((file) => ({ function: "draw", file, line: 2 })) }];
const project = (source = "\nexport();\n") => scratch({ "meson.build": "", "src/a b.cpp": source, vector: "" });

describe.concurrent("SARIF", () => {
  test("the schema can refuse a log", () => {
    expect(validate({ version: "2.1.0", runs: [{ results: [{ level: "fatal" }] }] })).toBe(false);
  });

  test("each result is at a line of the user's own code, relative to the root", async () => {
    const root = project();
    const stacks = [
      stackOf("/usr/include/c++/12/vector", "../loader/trampoline.c", join(root, "src/a b.cpp")),
      stackOf("/usr/include/c++/12/vector", "/builds/7/src/a b.cpp"),
      stackOf("../src/a b.cpp"),
      [...stackOf(""), ...stackOf("src/a b.cpp")],
      stackOf("/elsewhere/other.cpp"),
      [],
    ];
    const { results } = await sarif(stacks.map((each) => line({ stacks: each })).join(""), root);
    const at = (uri: string, startLine: number) => ({
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: { startLine },
    });
    expect(results.map(({ locations }) => locations[0].physicalLocation)).toEqual([
      ...Array(4).fill(at("src/a%20b.cpp", 2)),
      ...Array(2).fill(at("meson.build", 1)),
    ]);
    expect(results[5].message.text).toContain("No frame of its stack in app has a line in this source tree.");
  });

  test("a fingerprint outlasts another run, checkout and line number, and tells faults apart", async () => {
    const fingerprints = async (source: string, ...changes: object[]) =>
      (await sarif(changes.map(line).join(""), project(source))).results.map(
        ({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash,
      );
    const at = (number: number) => ({ stacks: [{ frames: [{ ...stored.stacks[0].frames[0], line: number }] }] });
    const before = await fingerprints("one();\ntwo();", at(1), at(2), { ...at(1), id: "VKFD-other" });
    const rerun = { ...at(3), message: "is 7", process: { pid: 9, name: "app" }, time: "" };
    expect(new Set(before).size).toBe(3);
    expect(await fingerprints("\n\n  one();", rerun)).toEqual([before[0]]);
  });

  test("suppressed results are marked, or left out on request", async () => {
    const findings = line({ count: 3 }) + line({ id: "VKFD-fd-leaked", severity: "warning", url: "" });
    const known = ["--suppressions", join(scratch({ known: "VKFD-*" }), "known")];
    const { results, tool } = await sarif(findings, project(), ...known);
    expect(tool.driver.rules.map(({ id }) => id)).toEqual([stored.id, "VKFD-fd-leaked"]);
    expect(results).toMatchObject([
      { level: "error", occurrenceCount: 3, properties: { objects: stored.objects }, suppressions: [] },
      { level: "warning", suppressions: [{ kind: "external" }] },
    ]);
    expect((await sarif(findings, project(), ...known, "--omit-suppressed")).results).toMatchObject([
      { ruleId: stored.id },
    ]);
  });
});
