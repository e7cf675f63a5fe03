/** What the pairs of cases leave open about memory: how sure a finding is, what it says, and what it costs. */
import { describe, expect, test, type TestContext } from "vitest";
import { listCases } from "../support/cases.js";
import { runClient, type RunOptions } from "../support/run.js";

/** The one finding of a case's faulty run, on its first rig. */
async function findingOf(context: TestContext, id: string, title: string) {
  const [found, other] = listCases().filter(({ ids, name }) => ids.join().includes(id) && name.endsWith(`: ${title}`));
  expect(other).toBeUndefined();
  const { findings, output } = await runClient(context, found.name, { rig: found.rigs[0], faulty: true });
  expect(findings, output).toHaveLength(1);
  return { ...findings[0], output };
}

describe.concurrent("an error is proven, and a warning states what it assumes", () => {
  test.for([
    ["00656", "a type that the driver lacks"],
    ["00656", "for the dedicated resource"],
    ["00656", "found by vkBindBufferMemory"],
    ["00667", "for a dedicated buffer that declares no type"],
    ["00667", "found by vkBindImageMemory"],
    ["00639", "found by vkBindImageMemory"],
  ])("%s is an error: %s", async ([id, title], context) => {
    const { severity, output } = await findingOf(context, id, title);
    expect(severity).toBe("error");
    expect(output).not.toContain("assumes");
  });

  test.for([
    ["00656", "before any resource shows that the driver shares uncommon ones", "a common kind of buffer or image"],
    ["00667", "for any resource", "a common kind of buffer or image"],
    ["00639", "a dedicated-only type", "a common kind of buffer or image"],
    ["00648", "a type that the dma-buf does not allow", "not exported by this Vulkan driver"],
  ])("%s is a warning: %s", async ([id, title, assumption], context) => {
    const { severity, output } = await findingOf(context, id, title);
    expect(severity).toBe("warning");
    expect(output).toMatch(new RegExp(`This assumes that .*${assumption}`));
  });
});

test.for(["00656", "00990"])("%s gives the compatible types when each works alone", async (id, context) => {
  const { message } = await findingOf(context, id, "types that each work alone");
  expect(message.replaceAll("VK_EXTERNAL_MEMORY_HANDLE_TYPE_", "").split("\n").slice(0, 3)).toEqual([
    expect.stringContaining("all of OPAQUE_FD_BIT | DMA_BUF_BIT_EXT together"),
    "    OPAQUE_FD_BIT can be exported and imported, and is compatible with no other type",
    "    DMA_BUF_BIT_EXT can be exported and imported, and is compatible with no other type",
  ]);
});

test("a closed number brings the hint that numbers do not cross processes, and -1 does not", async (context) => {
  expect((await findingOf(context, "00670", "a closed number")).message).toContain("SCM_RIGHTS");
  expect((await findingOf(context, "00670", "-1")).message).not.toContain("SCM_RIGHTS");
});

describe.concurrent("a refused import", () => {
  const refuse = (context: TestContext, SOURCE: string, QUIRKS = "refuses", rig: RunOptions["rig"] = "testDriver") =>
    runClient(context, "a refused import", { rig, env: { SOURCE, QUIRKS } });

  test("is not blamed on the driver when a layer stopped it", async (context) => {
    expect((await refuse(context, "export", "refuses,as-a-layer")).ids).toEqual([]);
  });

  test("names an exporter that ran under the layer, and does not advise running it so", async (context) => {
    const { ids, output } = await refuse(context, "export");
    expect(ids).toEqual(["VKFD-import-refused"]);
    expect(output).toMatch(/is a memory file of 65536 bytes\n.*memoryTypeIndex is 0\n +exporter: /);
    expect(output).not.toMatch(/under vkfd|SCM_RIGHTS|unknown/);
  });

  test("of a dma-buf gives its memory types as a mask, and takes the producer for no Vulkan program", async (context) => {
    const { ids, output } = await refuse(context, "heap", "refuses,dma-buf", "guestTestDriver");
    expect(ids).toEqual(["VKFD-import-refused"]);
    expect(output).toContain("memoryTypeIndex is 1; the dma-buf's memoryTypeBits are 0x6");
    expect(output).not.toContain("under vkfd");
  });

  test("of an unrelated file has the hint about numbers, and no advice to close it", async (context) => {
    const { ids, output } = await refuse(context, "null device");
    expect(ids).toEqual(["VKFD-import-refused"]);
    expect(output).toContain("SCM_RIGHTS");
    expect(output).not.toMatch(/Fix: .*(close|leaves the descriptor)/);
  });

  test("notices a read-only descriptor, although the driver has closed it", async (context) => {
    expect((await findingOf(context, "refused", "a read-only descriptor")).output).toMatch(/read-only[^]*O_RDWR/);
  });
});

describe.concurrent("the layer's own questions to the driver", () => {
  test("are none for resources and memory that are not external", async (context) => {
    expect((await runClient(context, "plain resources and memory", { rig: "testDriver" })).stdout).toBe("");
  });

  test.for([
    ["a heap", 1],
    ["a heap, and queried", 1],
    ["this driver", 0],
  ] as const)("and the program's, about a dma-buf from %s, come to %i", async ([SOURCE, total], context) => {
    const options = { rig: "guestTestDriver", env: { SOURCE } } as const;
    const { ids, stdout } = await runClient(context, "a dma-buf is imported three times", options);
    expect(ids).toEqual([]);
    expect(stdout.match(/QUERY vkGetMemoryFdPropertiesKHR/g) ?? []).toHaveLength(total);
  });
});
