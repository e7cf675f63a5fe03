import { join } from "node:path";
import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { SyntaxValidator } from "fast-xml-validator";
import { describe, expect, test } from "vitest";
import { parseReportLine } from "../../cli/report/finding.js";
import { renderJUnit } from "../../cli/report/junit.js";
import { SarifWriter } from "../../cli/report/sarif.js";
import { SourceTree } from "../../cli/report/source-tree.js";
import { Summary } from "../../cli/report/summary.js";
import { parseSuppressions, suppresses } from "../../cli/report/suppressions.js";
import { renderText } from "../../cli/report/plain-text.js";
import { vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";
import { line, report, stored } from "./stored-findings.js";

const leak = line({ id: "VKFD-fd-leaked", severity: "warning", addedLater: true });
const shards = { "a.jsonl": line() + leak, "b.jsonl": Buffer.from(`\ufeff${line().replace("\n", "\r\n")}`, "utf16le") };

const parseXml = (xml: string) => new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml);

// eslint-disable-next-line no-control-regex
const control = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]/;

describe.concurrent("vkfd report", () => {
  test("text groups the shards' findings by id", async () => {
    const { exitCode, stdout } = await report(shards);
    expect(exitCode).toBe(1);
    expect(stdout.split("\n").slice(0, 6)).toEqual([
      "error: VUID-VkThing-fd-00001 (2 times)",
      "  2 times in app (first in process 5) on GPU, drv 1.0",
      "    vkUse(): pInfo->fd: is wrong",
      '    objects: VkFence 0x1[a"<b>&\\x1b[2J\ufffd]',
      "  Rule: fd must be right (https://example.com/#x)",
      "  Fix: Mend it.",
    ]);
    expect(stdout).toMatch(/vkfd: 2 errors, 1 warning$/);
  });

  test("JUnit fails errors, and warnings only on request", async () => {
    const suite = async (files, ...args: string[]) =>
      parseXml((await report(files, "--format", "junit", ...args)).stdout).testsuites.testsuite;
    expect(await suite(shards)).toMatchObject({
      tests: "2",
      failures: "1",
      testcase: [
        { name: stored.id, failure: { "#text": expect.stringContaining('[a"<b>&\\x1b') } },
        { name: "VKFD-fd-leaked" },
      ],
    });
    expect((await suite(shards, "--fail-on-warnings")).failures).toBe("2");
    expect(await suite({ empty: "" })).toMatchObject({ tests: "1", failures: "0" });
  });

  const inTests = {
    f:
      line({ test: "first" }) +
      line({ test: "first", count: 4001, repeatedIn: [{ test: "second", count: 3999 }] }) +
      line({ id: "VKFD-fd-leaked", severity: "warning" }),
  };

  test("a line counts for all that it stands for, and names its tests", async () => {
    const { stdout } = await report(inTests);
    expect(stdout).toContain("(4002 times)");
    expect(stdout).toContain("In 2 tests: first, second");
    expect(stdout).toMatch(/vkfd: 4002 errors, 1 warning$/);
  });

  test("text by test gives a repeated fault in full once", async () => {
    const { stdout } = await report(inTests, "--group-by", "test");
    expect(stdout.split("\n").filter((text) => /^( {2})?\S/.test(text))).toEqual([
      "test first",
      `  error: ${stored.id} (3 times)`,
      "test second",
      `  error: ${stored.id} (3999 times), as above`,
      "outside any test",
      "  warning: VKFD-fd-leaked (1 time)",
      "vkfd: 4002 errors, 1 warning",
    ]);
  });

  test("JUnit by test fails each test that has an error, but for a suppressed one", async () => {
    const failures = async (known: string) => {
      const args = ["--format", "junit", "--group-by", "test", "--suppressions", join(scratch({ known }), "known")];
      const { testcase } = parseXml((await report(inTests, ...args)).stdout).testsuites.testsuite;
      return testcase.filter(({ failure }) => failure).map(({ name }) => name);
    };
    expect(await failures("")).toEqual(["first", "second"]);
    expect(await failures("* test=f*")).toEqual(["second"]);
  });

  test("text has the stacks that the message lacks, each under its heading", async () => {
    const { frames } = stored.stacks[0];
    const exporter = { pid: 4, name: "producer", device: "GPU", frames: [{ module: "/gone", offset: "0x20" }] };
    const { stdout } = await report({ f: line({ stacks: [{ heading: "called at", frames }, { frames }], exporter }) });
    expect(stdout.split("\n").slice(4, 9)).toEqual([
      "    called at:",
      "        #0 draw(int) (/src/a b.cpp:12)",
      "    exported by producer (process 4) on GPU at:",
      "        #0 /gone+0x20",
      expect.stringMatching(/^ {2}Rule:/),
    ]);
  });

  test("what was shown already is only counted", () => {
    const summary = new Summary(false);
    summary.add(parseReportLine(line()).finding, true);
    expect(renderText(summary, (title) => title).split("\n")).toEqual([
      `error: ${stored.id} (1 time)`,
      "  1 time in app (first in process 5) on GPU, drv 1.0; vkUse(), in full above",
      "",
      "vkfd: 1 error, 0 warnings",
      "",
    ]);
  });

  test.for(["text", "junit", "sarif", "html", "perfetto"])("a report of release 0.1.0 opens as %s", async (format) => {
    const stdout = expect.stringContaining("is wrong");
    expect(await report(shards, "--format", format)).toEqual({ exitCode: 1, stdout, stderr: "" });
  });

  test.for([
    [[], "name a report file, or a trace with --trace"],
    [["f", "--trace", "f"], "--trace needs --format html or perfetto"],
    [["f", "--format", "sarif", "--source-root", "f"], "f: the source root must be a folder"],
    [["--format", "html", "--trace", "f"], "f:1: is a finding, so this is a report"],
    [["--format", "html", "--trace", "none"], "none: cannot read it"],
  ] as const)("bad usage: %j", async ([args, message]) => {
    const stderr = expect.stringContaining(message);
    expect(await vkfd(["report", ...args], { cwd: scratch({ f: line() }) })).toEqual({
      exitCode: 2,
      stdout: "",
      stderr,
    });
  });

  test("a cut line is a warning, and the rest counts", async () => {
    const { exitCode, stdout, stderr } = await report({ cut: `${line().slice(0, 40)}\n${leak}${line().slice(0, 5)}` });
    expect([exitCode, stdout.split("\n").at(-1)]).toEqual([0, "vkfd: 0 errors, 1 warning"]);
    expect(stderr.split("\n")).toEqual(
      [1, 3].map((number) => `vkfd: warning: cut:${number}: the line is cut short, and is left out`),
    );
  });

  test("a line that runs on from a cut one counts", async () => {
    const { stdout, stderr } = await report({ cut: `${line().slice(0, 40)}${leak}` });
    expect([stdout.split("\n").at(-1), stderr]).toEqual([
      "vkfd: 0 errors, 1 warning",
      "vkfd: warning: cut:1: the line is cut short, and is left out",
    ]);
  });

  test("a line with others in its middle is put together, wherever it is torn", async () => {
    const whole = line();
    const tornAt = (at: number) => whole.slice(0, at) + leak + leak + whole.slice(at);
    const places = Array.from({ length: whole.length - 1 }, (_, index) => index + 1);
    const inThree = whole.slice(0, 30) + leak + whole.slice(30, 60) + leak + whole.slice(60);
    const { stdout, stderr } = await report({ torn: places.map(tornAt).join("") + inThree });
    expect([stdout.split("\n").at(-1), stderr]).toEqual([
      `vkfd: ${whole.length} errors, ${2 * whole.length} warnings`,
      "",
    ]);
  });

  test("two lines that are torn into each other are warned of, and the rest counts", async () => {
    const [start, end] = [line().slice(0, 30), line().slice(30)];
    const { stdout, stderr } = await report({ torn: `${start}${leak.slice(0, 12)}${end}${leak.slice(12)}${leak}` });
    expect([stdout.split("\n").at(-1), stderr]).toEqual([
      "vkfd: 0 errors, 1 warning",
      expect.stringContaining("torn:1: the line is cut short"),
    ]);
  });

  test.for([
    ["not a report\n", "f:1: is not JSON"],
    [line().replace('"pid":5', '"pid":NaN'), "f:1: is not JSON"],
    [line() + line({ version: 2 }), "f:2: has format version 2; upgrade vkfd"],
    [line({ severity: "fatal" }), "f:1: is no finding; severity:"],
  ])("bad input: %#", async ([text, message]) => {
    expect(await report({ f: text })).toEqual({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("a report far larger than the heap streams through", async () => {
    const cwd = scratch({ large: line({ message: "x".repeat(4000) }).repeat(25_000) });
    const { stdout } = await vkfd(["report", "large"], { cwd, env: { NODE_OPTIONS: "--max-old-space-size=48" } });
    expect(stdout).toMatch(/vkfd: 25000 errors, 0 warnings$/);
  });
});

describe("any text", () => {
  const anyText = fc.string({
    unit: fc.oneof(
      fc.constantFrom(..."<>&\"'\\\n\x1b\0\x9b\u202e\ud800\uffff]{}"),
      fc.string({ unit: "binary", maxLength: 1 }),
    ),
  });

  test("stays text in each format", () => {
    const sources = new SourceTree(scratch());
    const property = fc.property(anyText, (text) => {
      const stacks = [{ frames: [{ function: text, file: text }] }];
      const changes = {
        id: `x${text}`,
        call: text,
        message: text,
        fix: text,
        test: text,
        url: text,
        stacks,
        objects: [{ name: text }],
        process: { name: text },
      };
      const { finding } = parseReportLine(line(changes));
      const [summary, sarif] = [new Summary(false), new SarifWriter("0", sources)];
      summary.add(finding);
      const outputs = [
        renderText(summary, (title) => title),
        renderJUnit(summary),
        sarif.begin() + sarif.result(finding, false) + sarif.end(),
      ];
      for (const output of outputs) expect([control.test(output), output.isWellFormed()]).toEqual([false, true]);
      expect(SyntaxValidator.validate(outputs[1])).toBe(true);
      expect(JSON.parse(outputs[2]).runs[0].results[0].properties.objects[0].name).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("cut anywhere, a line is known to be cut", () => {
    const whole = line({ message: '} "}" \\' }).trimEnd();
    for (let length = 1; length < whole.length; length++)
      expect(parseReportLine(whole.slice(0, length)).kind).toBe("cut");
  });

  test("spliced into a report line is a finding, a cut line or a clear error", () => {
    const property = fc.property(fc.nat(line().length), fc.nat(40), fc.oneof(anyText, fc.json()), (at, length, text) =>
      ["finding", "cut", "invalid"].includes(
        parseReportLine(line().slice(0, at) + text + line().slice(at + length)).kind,
      ),
    );
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});

describe("suppressions", () => {
  const parse = (text: string) => parseSuppressions({ path: "known", text });

  test.for([
    ["vuid-vkthing-*", true],
    ["00001  # why", true],
    ["0001", false],
    ['* Call = vkUse stack="draw(*)" driver=*1.0 device=GPU', true],
    ["* call=vkUse process=other", false],
    ["* call=vkU*Use", false],
    ["* call=v.Use", false],
  ] as const)("%s: %s", ([text, matches]) => {
    expect(suppresses(parse(text)[0], stored)).toBe(matches);
  });

  test.for([
    ["\nx colour=red", 'known:2: unknown key "colour"'],
    ['x call="open', "known:1: expected key=pattern"],
    ["call=vkUse", "known:1: a line starts with an id"],
  ])("bad input: %s", ([text, message]) => {
    expect(() => parse(text)).toThrow(message);
  });
});
