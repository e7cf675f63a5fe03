/** What the layer writes to a trace, and how findings refer to it. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, type TestContext } from "vitest";
import { buildWithCMake } from "../../cli/build/cmake.js";
import { built, client, defaultLayer, root } from "../support/paths.js";
import { environmentOf, parseLines, runClient, type RunOptions, runUnderLayer, vkfd } from "../support/run.js";
import { need, scratch } from "../support/world.js";

async function traceOf(context: TestContext, name: string, options: RunOptions = {}) {
  const path = join(scratch(), "trace");
  const env = { VK_VKFD_INTEROP_TRACE_FILENAME: path, ...options.env };
  const run = await runClient(context, name, { underRun: true, ...options, env });
  const lines = parseLines(readFileSync(path, "utf8"));
  const processes = lines.filter(({ kind }) => kind === "process").map(({ process }) => process);
  const lineFor = (event, kind: string) =>
    lines.find((line) => line.kind === kind && line.process === event.process && line[kind] === event[kind]);
  const events = lines
    .filter(({ payload }) => payload)
    .map((event) => ({
      ...event,
      step: `${processes.indexOf(event.process)} ${event.kind}`,
      frames: lineFor(event, "site").frames,
      values: lineFor(event, "parameters")?.values,
    }));
  const payloads = [...new Set(events.map(({ payload }) => payload))];
  const paths = payloads.map((payload) =>
    events
      .filter((event) => event.payload === payload)
      .map(({ step }) => step)
      .join(", "),
  );
  return { ...run, path, lines, events, payloads, paths };
}

describe.concurrent("a trace", () => {
  test("follows an image across processes, and passes over other files and a forked child", async (context) => {
    const { paths, events, ids } = await traceOf(context, "trace: an image goes to another process", {
      env: { VK_VKFD_INTEROP_LABEL: 'a "label"' },
    });
    expect(ids).toEqual([]);
    expect(paths).toEqual([
      "0 export, 0 destroy, 0 send, 0 close, 1 send, 1 close, 1 receive, 1 duplicate, 1 close, 1 import, 1 bind, 1 destroy",
    ]);
    const image = { resource: "image", format: "R8G8B8A8_UNORM", extent: "32x16x1" };
    const memory = { handleType: "OPAQUE_FD", allocationSize: "65536" };
    expect(events.filter(({ values }) => values)).toMatchObject([
      { call: "vkGetMemoryFdKHR", label: 'a "label"', values: { ...memory, ...image } },
      { call: "vkAllocateMemory", values: memory },
      { call: "vkBindImageMemory2", values: image },
    ]);
    for (const { frames } of events) expect(frames.map(({ module }) => module)).toContain(client);
  });

  test("without the preload library has the Vulkan calls, and says so", async (context) => {
    const { paths, lines } = await traceOf(context, "trace: an image goes to another process", { underRun: false });
    expect(paths).toEqual(["0 export, 0 destroy, 1 import, 1 bind, 1 destroy"]);
    expect(lines[0]).toMatchObject({ version: 1, kind: "process", name: "client", seesDescriptors: false });
  });

  test("tells syncobjs and sync files apart, though they share an inode", async (context) => {
    const { paths, events, ids } = await traceOf(context, "trace: semaphores go to another process", { rig: "radv" });
    expect(ids).toEqual([]);
    expect(paths).toEqual([
      "0 export, 0 close, 0 signal, 0 export, 0 destroy, 0 send, 0 close, 2 import, 2 wait, 2 destroy",
      "1 export, 1 send, 1 close, 2 import, 2 wait",
    ]);
    expect(events.flatMap(({ value }) => value ?? [])).toEqual(["7", "7"]);
  });

  test.for([
    ["an import of the wrong size", "VK_ERROR_VALIDATION_FAILED"],
    ["a close after the import", undefined],
    ["a leak", undefined],
  ])("has the payload of a finding: %s", async ([name, failure], context) => {
    const { findings, payloads, events } = await traceOf(context, `trace: ${name}`);
    expect(findings.map(({ payload }) => payload)).toEqual(payloads);
    expect(events.find(({ kind }) => kind === "import")?.failure?.replace(/_EXT$/, "")).toBe(failure);
  });

  test("goes on in a sandbox that kills at other system calls", async (context) => {
    const { paths } = await traceOf(context, "sandbox, then memory");
    expect(paths).toContainEqual(expect.stringMatching(/^0 export, 0 import/));
  });

  test("loses nothing when many write at once and one is killed", async (context) => {
    const options = { rig: "testDriver", env: { EXPORTS: "200" } } as const;
    const { lines } = await traceOf(context, "trace: processes and threads export at once", options);
    const count = (wanted: string) => lines.filter(({ kind }) => kind === wanted).length;
    expect(["process", "export", "close", "exit"].map(count)).toEqual([2, 800, 800, 1]);
  });

  test("ends at its limit, with a notice", async (context) => {
    const options = { rig: "testDriver", env: { EXPORTS: "2000", VK_VKFD_INTEROP_TRACE_LIMIT: "1" } } as const;
    const { lines, path, output } = await traceOf(context, "trace: processes and threads export at once", options);
    expect(lines.at(-1)).toMatchObject({ kind: "limit", bytes: 1 << 20 });
    expect(statSync(path).size).toBeLessThan(1.01 * (1 << 20));
    expect(output).toContain("the trace ends here, because it has reached trace_limit, 1 MiB");
  });

  test("that cannot be written is a notice, and no harm", async (context) => {
    const env = { VK_VKFD_INTEROP_TRACE_FILENAME: "/dev/full" };
    const { output } = await runClient(context, "trace: an image goes to another process", { underRun: true, env });
    expect(output).toContain("the trace ends here, because /dev/full cannot be written: No space left on device");
  });
});

test("vkfd run shows the stack of an export in another process", async (context) => {
  const command = ["run", "--layer", defaultLayer, "--", client, "trace: an import of the wrong size"];
  const { stderr } = await vkfd(command, { env: environmentOf(context, "lavapipe") });
  expect(stderr).toMatch(
    /exported by client \(process \d+\) on llvmpipe.*\n( +#\d .*\n)*.*exportInOtherProcess.*tracing\.cpp:\d+/,
  );
});

test("the example with a wrong pitch gives a page that shows both pitches", async (context) => {
  need(context, "guest");
  const [build, cwd] = [built("wrong-pitch"), scratch()];
  await buildWithCMake({ source: join(root, "examples/wrong-pitch"), build, what: "the example", definitions: {} });
  const env = { VK_VKFD_INTEROP_TRACE_FILENAME: join(cwd, "trace") };
  const programs = [join(build, "producer"), join(build, "consumer")];
  const { findings, ids } = await runUnderLayer(context, programs, { rig: "guest", underRun: true, env });
  writeFileSync(join(cwd, "findings"), findings.map((finding) => `${JSON.stringify(finding)}\n`).join(""));
  expect(ids).toEqual(["VKFD-resource-differs"]);
  const { stdout, stderr } = await vkfd(["report", "findings", "--trace", "trace", "--format", "html"], { cwd });
  expect(stdout, stderr).toMatch(/class="differs">.*plane 0 rowPitch.*>4032<.*>4000</);
  expect(stdout).toMatch(/class="step warning".*\n.*<title>import vkAllocateMemory/);
});
