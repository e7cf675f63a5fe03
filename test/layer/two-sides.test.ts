/** What findings about the exporter and the importer say, and how sure they are. */
import { expect, test, type TestContext } from "vitest";
import type { Rig } from "../support/cases.js";
import { runClient } from "../support/run.js";

async function findingOf(context: TestContext, rig: Rig, name: string, faulty = true) {
  const { findings, output } = await runClient(context, name, { rig, faulty });
  expect(findings, output).toHaveLength(1);
  return findings[0];
}

const image = "VUID-VkMemoryDedicatedAllocateInfo-image-01878";

test.concurrent.for([
  [
    "lavapipe",
    `${image}: without the exporter's mutable format`,
    "flags: 0 here, but VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT at the exporter",
  ],
  [
    "lavapipe",
    `${image}: without the exporter's format list`,
    "VkImageFormatListCreateInfo::pViewFormats: none here, but VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB at the exporter",
  ],
  [
    "testDriver",
    "VUID-VkMemoryDedicatedAllocateInfo-buffer-01879: another 64-bit usage",
    "usage: 0x200000000 here, but 0x100000000 at the exporter",
  ],
  [
    "lavapipe",
    "VKFD-resource-differs: an optimal image that starts inside the exporter's",
    "memoryOffset: 0 here, but 8192 at the exporter",
  ],
  [
    "guest",
    "VKFD-resource-differs: a pitch that is worked out from the width",
    "rowPitch of plane 0: 192 here, but 256 at the exporter",
  ],
] as const)("on %s, %s names what differs, and nothing else", async ([rig, name, difference], context) => {
  const { message } = await findingOf(context, rig, name);
  expect(message.match(/\S.* at the exporter$/gm)).toEqual([difference]);
});

test("a finding at a binding names the process that exported, and its device", async (context) => {
  const name = "VKFD-resource-differs: an optimal image of another width";
  const { message, exporter, process, severity } = await findingOf(context, "lavapipe", name);
  expect([severity, exporter]).toMatchObject([
    "warning",
    { name: "client", device: expect.stringMatching(/^llvmpipe/) },
  ]);
  expect(exporter.pid).not.toBe(process.pid);
  expect(message).toContain(
    `exporter: client (process ${exporter.pid}) on ${exporter.device}, with the driver llvmpipe`,
  );
});

test("a device that only the exporter has is named by its ids, and a twin as another", async (context) => {
  const id = "VUID-VkImportMemoryFdInfoKHR-fd-00668";
  expect((await findingOf(context, "swiftShader", `${id}: from SwiftShader to lavapipe`)).message).toContain(
    "on a device that this process does not see (vendorID 0x1ae0, deviceID 0xc0de), with another driver",
  );
  expect((await findingOf(context, "testDriver", `${id}: from one GPU to another`)).message).toContain(
    "on another vkfd test driver",
  );
});

test("a fault that a relay could explain is a warning, and an error where none can", async (context) => {
  const name = "import what a process without the layer has relayed";
  expect(await findingOf(context, "guestTestDriver", name, false)).toMatchObject({
    id: "VUID-VkImportMemoryFdInfoKHR-fd-00668",
    severity: "warning",
    message: expect.stringContaining("This assumes that no process without the layer imported this dma-buf"),
  });
  const opaqueOnly = await findingOf(context, "radv", "VUID-VkMemoryAllocateInfo-allocationSize-01742: the size");
  expect(opaqueOnly.severity).toBe("error");
});

test("a type that the memory was never exportable as is named beside those that it was", async (context) => {
  const name = "VUID-VkImportMemoryFdInfoKHR-handleType-00670: opaque memory as a dma-buf";
  expect((await findingOf(context, "radv", name)).message).toMatch(
    /^is \w+_DMA_BUF_BIT_EXT, .* only as \w+_OPAQUE_FD_BIT\n/,
  );
});

test("an import without dedication is a warning, and binding a dedicated-only image to it an error", async (context) => {
  const { findings } = await runClient(context, "bind a dedicated-only image to an import without dedication", {
    rig: "radv",
  });
  expect(findings[0]).toMatchObject({ id: "VKFD-resource-differs", severity: "warning" });
  expect(findings).toContainEqual(
    expect.objectContaining({ id: "VUID-VkBindImageMemoryInfo-image-01445", severity: "error" }),
  );
});

test("another GPU under another release of a driver is not blamed on the release", async (context) => {
  const { id, message } = await findingOf(context, "testDriver", "import from another GPU and release");
  expect(id).toBe("VUID-VkImportMemoryFdInfoKHR-fd-00668");
  expect(message).toMatch(/exporter: .* on another vkfd test driver/);
});
