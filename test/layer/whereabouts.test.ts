/** A finding leads to its line and its test. */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { client, root } from "../support/paths.js";
import { runClient, runUnderLayer } from "../support/run.js";
import { scratch } from "../support/world.js";

test("each finding has the stack of its own call, from the program's frames down to main", async (context) => {
  const { findings } = await runClient(context, "one fault from two callers in turn", { faulty: true });
  const functions = findings.map(({ stacks }) => stacks[0].frames.map((frame) => frame.function));
  expect(functions.map((names) => /first|second/.exec(names.join())?.[0])).toEqual([
    "first",
    "second",
    "first",
    "second",
    "first",
  ]);
  expect([functions[0][0], functions[0].at(-1)]).toEqual([expect.stringContaining("exportMemory"), "main"]);
  expect(findings[4].stacks[0].frames.map(({ module }) => module).join()).not.toContain("libc.so");
});

test("a frame can be resolved later: its module's real path and build id, and an address in that file", async (context) => {
  const alias = join(scratch(), "alias");
  symlinkSync(client, alias);
  const { findings } = await runUnderLayer(context, ["bash", "-c", 'exec -a "not a path" "$0" callback', alias]);
  const [{ module, buildId, offset, file, line }] = findings[0].stacks[0].frames;
  expect(module).toBe(client);
  expect((await execa("readelf", ["--notes", client])).stdout).toMatch(new RegExp(`Build ID: ${buildId}$`, "m"));
  expect((await execa("addr2line", ["-e", module, offset])).stdout).toContain(`${file}:${line}`);
});

test.for(["-pie", "-no-pie"])(
  "a %s program and a library that it loads each have their lines",
  async (pie, context) => {
    const cwd = scratch({
      "main.c": `#include <dlfcn.h>
int main(void) { ((int (*)(void))dlsym(dlopen("./plugin.so", RTLD_NOW), "main"))(); }`,
    });
    const inFolder = execa({ cwd });
    await inFolder`c++ -std=c++20 -g1 -shared -fPIC ${join(root, "examples/faulty-export.cpp")} -lvulkan -o plugin.so`;
    await inFolder`cc -g1 -fPIE ${pie} main.c`;
    const env = { VK_VKFD_INTEROP_SKIP_FAULTY_CALLS: "true" };
    const { findings } = await runUnderLayer(context, ["./a.out"], { cwd, env });
    expect(findings[0].stacks[0].frames).toMatchObject([
      { module: join(cwd, "plugin.so"), file: expect.stringContaining("faulty-export.cpp") },
      { module: join(cwd, "a.out"), file: expect.stringContaining("main.c"), line: 2 },
    ]);
  },
);

test("the label is stored with each finding", async (context) => {
  const env = { VK_VKFD_INTEROP_LABEL: 'a "test" é' };
  expect((await runClient(context, "callback", { env })).findings[0].label).toBe('a "test" é');
});

function runTests(context, env: Record<string, string>) {
  const options = { rig: "testDriver" as const, cwd: scratch(), env: { VK_VKFD_INTEROP_TEST_LOG: "out", ...env } };
  return runUnderLayer(context, ["sh", "-c", 'exec "$0" "a runner of tests" >out', client], options);
}

test.for([
  ["GoogleTest", "[ RUN      ] t.", "", ""],
  ["GoogleTest in colour", "\x1b[0;32m[ RUN      ] \x1b[mt.", "", ""],
  ["deqp", "Test case 't.", "'..", ""],
  ["deqp's log", "#beginTestCaseResult t.", "\r", ""],
  ["a pattern", "12:00 start <t.", "> now", "start <*>"],
])("with the lines of %s, no limit hides that a later test failed", async ([, BEFORE, AFTER, pattern], context) => {
  const settings = { VK_VKFD_INTEROP_REPORT_LIMIT: "2", VK_VKFD_INTEROP_TEST_PATTERN: pattern };
  const { findings, stderr } = await runTests(context, { BEFORE, AFTER, ...settings });
  expect(findings.map((finding) => finding.test)).toEqual(["t.0", "t.0", "t.2"]);
  expect(stderr).toContain("in the test: t.2");
});

test("a driver's fault on 4,000 exports costs a few lines, which count them all and name each test", async (context) => {
  const env = {
    BEFORE: "[ RUN      ] t.",
    AFTER: "",
    TESTS: "201",
    DRIVER_FAULT: "1",
    VK_VKFD_INTEROP_CHECK_DRIVER: "1",
  };
  const { findings, stderr } = await runTests(context, env);
  expect(findings.map(({ count }) => count)).toEqual([1, 9, 90, 900, 3000]);
  expect(new Set(findings.flatMap(({ repeatedIn }) => repeatedIn.map((each) => each.test))).size).toBe(200);
  expect(stderr.match(/Validation Error/g)).toHaveLength(10);
});
