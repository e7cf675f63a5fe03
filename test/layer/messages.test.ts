import { expect, test } from "vitest";
import { messageNumber } from "../../generator/render/checks-view.js";
import { runClient } from "../support/run.js";

const id = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";
const named = (name: string | Buffer) => ({ env: { NAME_HEX: Buffer.from(name).toString("hex") } });

async function messageOf(context, name: string, options = {}) {
  const { findings } = await runClient(context, name, { faulty: true, ...options });
  expect(findings).toHaveLength(1);
  return findings[0];
}

test("message numbers are those of the Khronos layer", () => {
  expect(messageNumber("GPU-DUMP")).toBe(0xe5c5edc1);
});

test("with no callback, standard error gets the call, field, values, sentence, link, fix and objects", async (context) => {
  const { stderr, stdout } = await runClient(context, "no callback", named("frame 3"));
  expect(stdout).toBe("reached the driver\n");
  expect(
    stderr
      .replace(/0x[0-9a-f]{9,}/g, "HANDLE")
      .replace(/(\n +#\d+ .*)+/, "\nFRAMES")
      .split("\n"),
  ).toEqual([
    `Validation Error: [ ${id} ] | MessageID = 0xf2053079 | vkfd`,
    "vkGetMemoryFdKHR(): pGetFdInfo->handleType: is VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT, but VkDeviceMemory HANDLE[frame 3] was not allocated for export",
    "  called at:",
    "FRAMES",
    `The Vulkan spec states: handleType must have been included in VkExportMemoryAllocateInfo::handleTypes when memory was created (https://docs.vulkan.org/refpages/latest/refpages/source/VkMemoryGetFdInfoKHR.html#${id})`,
    "Fix: Chain a VkExportMemoryAllocateInfo with this handle type when allocating the memory.",
    "Objects: 2",
    "    [0] VkDeviceMemory HANDLE[frame 3]",
    "    [1] VkDevice HANDLE",
    "",
    "",
  ]);
});

test("a messenger gets the id, number and objects, and the log is quiet only while it lives", async (context) => {
  const { stdout, stderr } = await runClient(context, "utils callback, then none", named("frame 3"));
  expect(stdout.split("\n")).toEqual([
    `utils: severity 0x1000, type 0x2, ${id}, 0xf2053079`,
    "object: type 8, frame 3",
    "object: type 3, no name",
    "reached the driver",
    "reached the driver",
    "",
  ]);
  expect(stderr.match(/Validation Error/g)).toHaveLength(1);
});

test("a report callback gets the message, and VK_TRUE skips the call", async (context) => {
  const { stdout, stderr } = await runClient(context, "report callback");
  expect(stdout).toContain(`report: flags 0x8, type 8, 0xf2053079, [ ${id} ] vkGetMemoryFdKHR()`);
  expect(stdout).toMatch(/skipped\n$/);
  expect(stderr).toBe("");
});

test("a messenger gets only the severities that it asks for", async (context) => {
  expect((await runClient(context, "callback for warnings only")).stdout).toBe("reached the driver\n");
});

test.for(["callback on the instance's create info", "two instances, one with a callback"])(
  "the log gets what no live callback of the instance does: %s",
  async (name, context) => {
    const { stdout, stderr } = await runClient(context, name);
    expect(stdout).toBe("reached the driver\n");
    expect(stderr).toContain(id);
  },
);

test("a callback that repeats the fault is not called again", async (context) => {
  const { ids, stdout } = await runClient(context, "callback that repeats the fault");
  expect(ids).toEqual([id, id]);
  expect(stdout).toBe("reached the driver\nskipped\n");
});

test("a name stays text on the terminal and in the report", async (context) => {
  const name = Buffer.concat([Buffer.from('"\\%n\n\x1b[2J\u202e é😀'), Buffer.from([0xff, 0xed, 0xa0, 0x80, 0xc3])]);
  const { stderr, findings } = await runClient(context, "no callback", named(name));
  expect(stderr).toContain(String.raw`["\%n\x0a\x1b[2J\u202e é😀\xff\xed\xa0\x80\xc3]`);
  expect(findings[0].objects[0].name).toBe(`"\\%n\n\x1b[2J\u202e é😀${"\ufffd".repeat(5)}`);
});

test("a finding names its process, device and driver", async (context) => {
  expect(await messageOf(context, "callback")).toMatchObject({
    version: 1,
    severity: "error",
    process: { name: "client" },
    device: { name: expect.stringContaining("llvmpipe"), vendorId: 0x10005 },
    driver: { name: "llvmpipe", info: expect.stringContaining("Mesa") },
  });
});

test("a field in a chain, and one in an array, are named in full", async (context) => {
  expect(await messageOf(context, "VUID-VkImportMemoryFdInfoKHR-handleType-00670: a pipe")).toMatchObject({
    field: "pAllocateInfo->pNext<VkImportMemoryFdInfoKHR>.fd",
    message: expect.stringMatching(/^descriptor \d+ is a pipe, so it is no \w+_OPAQUE_FD_BIT handle\n.*SCM_RIGHTS/),
  });
  const name = "VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-size-02267: a size";
  expect(await messageOf(context, name, { rig: "guest" })).toMatchObject({
    field: "pCreateInfo->pNext<VkImageDrmFormatModifierExplicitCreateInfoEXT>.pPlaneLayouts[0].size",
    message: "is 2048",
  });
});

test("flags print by name, and what has none as a number", async (context) => {
  const name = "VUID-VkImportSemaphoreFdInfoKHR-flags-parameter: an undefined bit";
  const { message } = await messageOf(context, name, { rig: "swiftShader" });
  expect(message).toContain("is VK_SEMAPHORE_IMPORT_TEMPORARY_BIT | 0x80,");
});

test("a mismatch with the exporter shows both sides", async (context) => {
  const name = "VUID-VkImportMemoryFdInfoKHR-fd-01746: another driver for the same GPU";
  const { message } = await messageOf(context, name, { rig: "testDriver" });
  expect(message).toMatch(
    /exporter: client \(process (\d+)\) on (vkfd test driver.*), with another driver .*\n +importer: client \(process (?!\1\))\d+\) on \2,/,
  );
});

test("a use after import shows both stacks, with functions, files and lines", async (context) => {
  const { call, message, stacks } = await messageOf(context, "VKFD-fd-used-after-import: closed", { underRun: true });
  expect(call).toBe("close");
  expect(message).toMatch(/closed at:\n +#0 .*tidyUp.* \(.*ownership\.cpp:\d+\)/);
  expect(message).toMatch(/imported at:\n[^]*importLikeALibrary.* \(.*ownership\.cpp:\d+\)/);
  expect(stacks).toHaveLength(2);
});

test("leaks are grouped by the place that made them", async (context) => {
  const { findings, stderr } = await runClient(context, "leaks from two places", { underRun: true });
  expect(findings.map(({ message }) => message.split(":")[0])).toEqual([
    "3 descriptors exported by vkGetMemoryFdKHR still open at exit",
    "1 descriptor exported by vkGetMemoryFdKHR still open at exit",
  ]);
  expect(stderr.match(/Validation Warning: \[ VKFD-fd-leaked/g)).toHaveLength(2);
});
