/** What docs/after-sharing.md promises beyond the id of a finding. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { client, defaultLayer } from "../support/paths.js";
import { layerName, parseLines, runClient, runOnRig, type RunOptions } from "../support/run.js";
import { need, scratch } from "../support/world.js";

async function onlyFinding(context, name: string, options: RunOptions) {
  const { findings, output } = await runClient(context, name, { underRun: true, faulty: true, ...options });
  expect(findings, output).toHaveLength(1);
  return findings[0];
}

describe.concurrent("after the hand-over", () => {
  test("a stall is in the report of a program that is killed while it waits", async (context) => {
    const report = join(scratch(), "report");
    const { exitCode } = await runOnRig(context, [client, "waits for ever on another process's semaphore"], {
      rig: "swiftShader",
      env: { VK_ADD_LAYER_PATH: defaultLayer, VK_INSTANCE_LAYERS: layerName, VK_VKFD_INTEROP_REPORT_FILENAME: report },
    });
    expect(exitCode).toBe("SIGKILL");
    const findings = parseLines(readFileSync(report, "utf8"));
    expect(findings).toMatchObject([{ id: "VKFD-wait-stalled", severity: "warning", call: "vkQueueWaitIdle" }]);
    expect(findings[0].message).toMatch(
      /VkSemaphore 0x\w+\[frame ready] to be signaled[^]*exporter: client \(process \d+\) on SwiftShader[^]*imported at:[^]*importFd/,
    );
  });

  test.for(["radv", "nvk"] as const)(
    "a submission that %s does not return from is explained meanwhile",
    async (rig, context) => {
      const name = "submits a wait whose signal comes only after the report";
      const { findings, stdout, stderr } = await runClient(context, name, { rig, faulty: true });
      expect(findings).toMatchObject([{ id: "VKFD-wait-stalled", call: "vkQueueSubmit" }]);
      expect(findings[0].stacks[0].frames[0].function).toContain("trySubmit");
      // A callback may run only on the thread of its call.
      expect([stdout, stderr]).toEqual(["", expect.stringContaining("[ VKFD-wait-stalled ]")]);
      expect((await runClient(context, name, { rig })).ids).toEqual([]);
    },
  );

  test("a stall on a timeline gives both values, and assumes nothing", async (context) => {
    const { message } = await onlyFinding(context, "VKFD-wait-stalled: a shared timeline", { rig: "radv" });
    expect(message).toContain("to reach 7, and its value is 3");
    expect(message).not.toContain("This assumes");
  });

  test("a second close shows both closes and the export", async (context) => {
    const finding = await onlyFinding(context, "VKFD-fd-closed-twice: two owners", {});
    expect(finding.severity).toBe("error");
    expect(finding.message).toMatch(
      /closed again at:\n.*secondOwnerCloses[^]*first closed at:\n.*firstOwnerCloses[^]*exported at:\n.*exportMemory/,
    );
  });

  test("a close after Mesa's OpenGL has taken the export is the second", async (context) => {
    need(context, "programs");
    const [name, options] = ["hands an export to OpenGL", { underRun: true, env: { LIBGL_ALWAYS_SOFTWARE: "1" } }];
    expect((await runClient(context, name, options)).ids).toEqual([]);
    expect(await onlyFinding(context, name, options)).toMatchObject({
      id: "VKFD-fd-closed-twice",
      message: expect.stringMatching(/first closed at:\n.*(_dri|gallium)/),
    });
  });

  test("a loop that closes every number is only warned of", async (context) => {
    const finding = await onlyFinding(context, "a loop closes a number that an import took", {});
    expect(finding).toMatchObject({ id: "VKFD-fd-used-after-import", severity: "warning" });
  });

  test.for([true, false])("piling imports are named, with what is open (under run: %s)", async (underRun, context) => {
    const name = "VKFD-fd-leaked: a compositor keeps each dma-buf and its import";
    const { message } = await onlyFinding(context, name, { rig: "radv", underRun });
    expect(message).toMatch(/\d+ imports by vkAllocateMemory .* limit of 256: \d+ dma-bufs, [^]*importClientBuffer/);
  });

  test("a device's last imports are counted and named", async (context) => {
    const { message } = await onlyFinding(context, "VUID-vkDestroyDevice-device-05137: imported memory", {});
    expect(message).toMatch(/holds 3 objects, such as VkDeviceMemory [^]*imported at:[^]*importClientBuffer/);
  });

  test("the layer's memory does not grow with frames", async (context) => {
    const { ids, stdout } = await runClient(context, "prints how the heap grows over many frames", {
      rig: "testDriver",
      underRun: true,
      env: { FRAMES: process.env.VKFD_TEST_FRAMES ?? "10000", VK_VKFD_INTEROP_STALL_SECONDS: "5" },
    });
    expect(ids).toEqual([]);
    expect(Number.parseInt(stdout)).toBeLessThan(4096);
  });
});
