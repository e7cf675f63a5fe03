/** Sandboxes, missing /proc, and what the layer costs other processes. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { client, defaultLayer } from "../support/paths.js";
import { environmentOf, parseLines, runClient, runUnderLayer, vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";

const notices = (stderr: string) => stderr.match(/^vkfd: notice: .*/gm) ?? [];
const sandboxNotice = [
  expect.stringMatching(/no origin record.* because the process has turned on a seccomp sandbox$/),
];
const wrongSize = "VUID-VkMemoryAllocateInfo-allocationSize-01742";

describe.for([false, true])(
  "under a filter that kills at any other call than the documented (under run: %s)",
  (underRun) => {
    test.for([
      ["sandbox, then memory", "lavapipe"],
      ["sandbox, then every class", "testDriver"],
      ["sandbox in the middle of a tight loop", "testDriver"],
      ["sandbox on another thread", "testDriver"],
      ["sandbox after the layer's descriptors are closed", "testDriver"],
    ] as const)("%s runs, and the layer says once what is off", async ([name, rig], context) => {
      const { ids, stderr } = await runClient(context, name, { rig, underRun });
      expect([ids, notices(stderr)]).toEqual([[], sandboxNotice]);
    });

    test("a record from outside is still compared", async (context) => {
      const name = "sandbox, then an import with the wrong size";
      expect((await runClient(context, name, { rig: "testDriver", underRun, faulty: true })).ids).toEqual([wrongSize]);
    });

    test("in a container everything stays on", async (context) => {
      const { ids, stderr } = await runClient(context, "container, then an import with the wrong size", {
        underRun,
        faulty: true,
      });
      expect([ids, notices(stderr)]).toEqual([[wrongSize], []]);
    });
  },
);

test("every setting's own system calls keep to a sandbox's limits, and every file gets its lines", async (context) => {
  const cwd = scratch({ tests: "[ RUN      ] Suite.Case\n" });
  const settings = { CHECK_DRIVER: "1", CHECK_USE: "1", STALL_SECONDS: "1", TEST_LOG: "tests" };
  const files = { LOG_FILENAME: "log", REPORT_FILENAME: "report", TRACE_FILENAME: "trace" };
  const env = Object.fromEntries(
    Object.entries({ ...settings, ...files }).map(([key, value]) => [`VK_VKFD_INTEROP_${key}`, value]),
  );
  await runClient(context, "sandbox, then a pipe and a leak", {
    rig: "testDriver",
    underRun: true,
    faulty: true,
    env,
    cwd,
  });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  expect(parseLines(read("report")).map(({ id, test }) => [id, test])).toEqual([
    ["VUID-VkImportMemoryFdInfoKHR-handleType-00670", "Suite.Case"],
    ["VKFD-fd-leaked", ""],
  ]);
  expect(notices(read("log"))).toEqual(sandboxNotice);
});

test("vkfd run passes a sandboxed program, and fails one that closes what it imported", async (context) => {
  const report = join(scratch(), "report.jsonl");
  const run = (name: string) =>
    vkfd(["run", "--layer", defaultLayer, "--report", report, "--fail-on-warnings", "--", client, name], {
      env: environmentOf(context, "lavapipe"),
    });
  const clean = await run("sandbox, then memory");
  expect(clean.exitCode, clean.stderr).toBe(0);
  expect(clean.stderr).toMatch(/seccomp sandbox[^]*1 export\b.*1 import\b|1 export\b.*1 import\b[^]*seccomp sandbox/);

  expect((await run("sandbox, then a close after an import")).exitCode).toBe(1);
  const [finding, ...others] = parseLines(readFileSync(report, "utf8"));
  expect([finding.id, finding.stacks[0].frames[0].module, others]).toEqual(["VKFD-fd-used-after-import", client, []]);
});

test("with no /proc the layer says so, and still compares memory", async (context) => {
  // The guest's user is root, whoever runs the tests.
  const script = 'mount -t tmpfs none /proc && exec "$0" "$1" faulty';
  const command = ["unshare", "--mount", "sh", "-c", script, client, "container, then an import with the wrong size"];
  const { ids, stderr } = await runUnderLayer(context, command, { rig: "guestTestDriver" });
  expect([ids, notices(stderr)]).toEqual([[wrongSize], [expect.stringContaining("/proc is not mounted")]]);
});

test("a thousand exported syncobjs put few locks on the inode that every eventfd shares", async (context) => {
  const env = { VK_VKFD_INTEROP_LEAK_THRESHOLD: "2000" };
  const { ids, stdout, stderr } = await runClient(context, "hold a thousand exported semaphores", { rig: "radv", env });
  const [whileHeld, onNextExport] = stdout.split(" ").map(Number);
  expect([ids, notices(stderr)]).toEqual([[], [expect.stringContaining("would slow other programs down")]]);
  expect(whileHeld).toBeLessThanOrEqual(96);
  expect(onNextExport).toBeGreaterThan(0);
});

test("a finding that still waits for a callback at exit goes to the log", async (context) => {
  const { stderr } = await runClient(context, "close after an import, and exit at once", { underRun: true });
  expect(stderr.match(/Validation Error: \[ VKFD-fd-used-after-import/g)).toHaveLength(1);
});
