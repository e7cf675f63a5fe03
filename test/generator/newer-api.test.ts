/** What the layer knows of versions and extensions that are newer than its registry. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadRegistry } from "../../cli/build/load.js";
import { newerApiView } from "../../generator/render/newer-api-view.js";
import { deriveEffects } from "../../scripts/newer-api/derive.js";
import { tableText } from "../../scripts/newer-api/table.js";
import { unpack } from "../rigs/debian.js";
import { edit, systemRegistry } from "../support/layers.js";
import { root } from "../support/paths.js";
import { need } from "../support/world.js";
import { command, member, param, read, validUsage } from "./small-registry.js";

const real = systemRegistry();
const { "api version": version } = JSON.parse(real["validusage.json"])["version info"];

test("each effect is found from what an extension adds", () => {
  const struct = (name: string, base: string, ...members: string[]) =>
    `<type category="struct" name="${name}" structextends="${base}">${members.join("")}</type>`;
  const provides = {
    VK_TEST_chained_fence: '<type name="VkTestFence"/>',
    VK_TEST_held_fence: '<command name="vkTestHeld"/>',
    VK_TEST_new_spelling: '<command name="vkQueueSubmitTEST"/>',
    VK_TEST_makes_semaphore: '<command name="vkTestSemaphore"/>',
    VK_TEST_makes_image: '<command name="vkTestMakeImage"/>',
    VK_TEST_takes_image: '<command name="vkTestTakeImage"/>',
    VK_TEST_import_flag: '<enum extends="VkFenceImportFlagBits" bitpos="9" name="VK_FENCE_IMPORT_TEST_BIT"/>',
    VK_TEST_other_flag: '<enum extends="VkCullModeFlagBits" bitpos="9" name="VK_CULL_MODE_TEST_BIT"/>',
  };
  const additions = `
    <types>${struct("VkTestFence", "VkSubmitInfo", member("VkFence", "fence"))}</types>
    <commands>
      ${command("vkTestHeld", param("const VkTestFence*", "pInfo"))}
      ${command("vkTestSemaphore", param("VkSemaphore*", "pSemaphore"))}
      ${command("vkTestMakeImage", param("VkImage*", "pImage"))}
      ${command("vkTestTakeImage", param("VkImage", "image"))}
      <command name="vkQueueSubmitTEST" alias="vkQueueSubmit"/>
    </commands>
    <extensions>${Object.entries(provides)
      .map(
        ([name, block]) =>
          `<extension name="${name}" number="9" supported="vulkan"><require>${block}</require></extension>`,
      )
      .join("")}</extensions>`;
  const newest = read(edit(real["vk.xml"], "</registry>", `${additions}$&`), real["validusage.json"]);
  const effects = deriveEffects(read(real["vk.xml"], validUsage({}, version)), newest);
  expect(Object.fromEntries([...effects].map(([name, own]) => [name, [...own]]))).toEqual({
    VK_TEST_chained_fence: ["syncState"],
    VK_TEST_held_fence: ["syncState"],
    VK_TEST_new_spelling: ["syncState"],
    VK_TEST_makes_semaphore: ["syncState", "syncHandles"],
    VK_TEST_makes_image: ["memoryHandles"],
    VK_TEST_takes_image: [],
    VK_TEST_import_flag: ["newValues"],
    VK_TEST_other_flag: [],
  });
});

test("a layer carries the table's rows for what its registry lacks", () => {
  const registry = { extensions: new Map([["VK_KHR_maintenance6", {}]]) };
  const { newerExtensions, newerVersions } = newerApiView(registry as never);
  const masks = Object.fromEntries(newerExtensions.map(({ name, mask }) => [name, mask]));
  expect(masks).toMatchObject({ VK_KHR_maintenance5: "0", VK_NV_low_latency2: "effect::syncState" });
  expect(masks).not.toHaveProperty("VK_KHR_maintenance6");
  expect(newerVersions).toContainEqual(expect.objectContaining({ major: 1, minor: 4, mask: "0" }));
});

// Debian's newest registry moves, so only `npm run test:newest` asks for it.
const movingSuites = process.env.VKFD_TEST_SUITE ? [process.env.VKFD_TEST_SUITE] : [];

test.for(movingSuites)("the table is current in %s", async (suite, context) => {
  need(context, "trixie");
  const [oldest, newest] = [
    await unpack("bookworm", "libvulkan-dev"),
    await unpack(suite, "libvulkan-dev", { refresh: true }),
  ].map((folder) => join(folder, "usr/share/vulkan/registry"));
  expect(
    readFileSync(join(root, "registry/newer-api.ts"), "utf8"),
    `run: npx tsx scripts/newer-api/main.ts ${oldest} ${newest}`,
  ).toBe(tableText(loadRegistry(oldest), loadRegistry(newest)));
});
