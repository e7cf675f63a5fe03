/** With the cases that use clients/harness/use.h: what check_use intercepts, says and keeps. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { systemRegistry } from "../support/layers.js";
import { built, root } from "../support/paths.js";
import { runClient, runUnderLayer, vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";

const checkUse = (isOn: boolean) => ({ VK_VKFD_INTEROP_CHECK_USE: String(isOn) });
const recordedIn = (text: string) => [...new Set(text.match(/\bvkCmd[A-Z]\w+/g))];

test("no recorded command is intercepted without check_use, and with it those that the manual lists", async (context) => {
  const COMMANDS = recordedIn(systemRegistry()["vk.xml"]).join(" ");
  const intercepted = async (isOn: boolean) =>
    recordedIn((await runClient(context, "intercepted commands", { env: { COMMANDS, ...checkUse(isOn) } })).stdout);
  expect(await intercepted(false)).toEqual([]);

  const manual = readFileSync(join(root, "docs/use.md"), "utf8");
  const listed = recordedIn(/^## What is intercepted\n[^#]*/m.exec(manual)?.[0] ?? "");
  const firstForms = new Set((await intercepted(true)).map((name) => name.replace(/2?(KHR)?$/, "")));
  expect(listed).toContain("vkCmdPipelineBarrier");
  expect([...firstForms].sort()).toEqual(listed.sort());
});

test("a team's rule on any other recorded command is refused, with the reason", async () => {
  const draw = 'rule("TEAM-draw", { on: "vkCmdDraw", text: "", require: () => true, found: () => "", fix: "" });';
  const rules = join(scratch({ "draw.ts": draw }), "draw.ts");
  const { exitCode, stderr } = await vkfd(["generate", "--rules", rules, "--out", join(scratch(), "out")]);
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/draw\.ts:1: vkCmdDraw is recorded.*check_use.*vkCmdPipelineBarrier/);
});

test.for([
  ["VKFD-read-without-acquire: vkCmdCopyImageToBuffer", "lavapipe"],
  ["VUID-VkSubmitInfo-pSignalSemaphores-03242: it signals the value that it waits for", "testDriver"],
] as const)("without check_use there is no %s", async ([name, rig], context) => {
  expect((await runClient(context, name, { rig, faulty: true, env: checkUse(false) })).ids).toEqual([]);
});

test.for([
  ["VKFD-read-without-acquire: vkCmdCopyImageToBuffer", "lavapipe", "is read by vkCmdCopyImageToBuffer in"],
  ["VKFD-acquire-discards-contents: an acquire from UNDEFINED for sampling", "lavapipe", "SHADER_READ_ONLY_OPTIMAL"],
  ["VKFD-acquire-before-write-ends: the submission does not wait for the writer", "radv", "vkCmdPipelineBarrier in"],
] as const)("%s is a warning that says what it rests on", async ([name, rig, detail], context) => {
  const [finding] = (await runClient(context, name, { rig, faulty: true })).findings;
  expect(finding).toMatchObject({ severity: "warning", field: "pSubmits[0].pCommandBuffers[0]" });
  for (const part of [detail, "Some drivers forgive this, and well-known programs rely on that", "This assumes that"]) {
    expect(finding.message).toContain(part);
  }
});

test("a million frames leave no more allocated than five thousand", async (context) => {
  const env = { FRAMES: "1000000" };
  const { ids, stdout } = await runClient(context, "growth over frames with check_use", { rig: "testDriver", env });
  expect(ids).toEqual([]);
  // One leaked node for each object that is made and destroyed would be more than a megabyte.
  expect(Number.parseInt(stdout)).toBeLessThan(64 * 1024);
});

test("recording and submitting the same again makes no allocation and no system call", async (context) => {
  const command = [built("clients/allocations"), "steady frames with check_use"];
  expect((await runUnderLayer(context, command, { rig: "testDriver", underRun: true })).ids).toEqual([]);
});
