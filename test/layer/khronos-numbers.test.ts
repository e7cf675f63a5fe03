/** The Khronos layer 1.4.309 remembers exports by number. It is Debian 13's, so it runs in the guest's root for that. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unpack } from "../rigs/debian.js";
import { defaultLayer } from "../support/paths.js";
import { layerName, runClient } from "../support/run.js";
import { need, scratch } from "../support/world.js";

/** A folder with a manifest that names the library by its full path. */
async function khronosOfDebian13() {
  const prefix = join(await unpack("trixie", "vulkan-validationlayers"), "usr");
  const manifest = JSON.parse(
    readFileSync(join(prefix, "share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json"), "utf8"),
  );
  manifest.layer.library_path = join(prefix, "lib/x86_64-linux-gnu/libVkLayer_khronos_validation.so");
  return scratch({ "khronos.json": JSON.stringify(manifest) });
}

test("the duplicate of an import does not mislead the Khronos layer below", async (context) => {
  need(context, "guest");
  const env = {
    VK_ADD_LAYER_PATH: `${defaultLayer}:${await khronosOfDebian13()}`,
    VK_INSTANCE_LAYERS: "",
    VKFD_TEST_UPPER_LAYER: layerName,
    VKFD_TEST_LOWER_LAYER: "VK_LAYER_KHRONOS_validation",
  };
  const name = "imports the first of two exports, having closed the second";
  const { ids, stdout } = await runClient(context, name, { rig: "radv", underRun: true, env });
  expect(ids).toEqual([]);
  // The program ends with one fault that is not vkfd's to find, to show that the other layer is there.
  expect(stdout.match(/(?<=^OTHER LAYER ).*/gm)).toEqual(["VUID-VkBufferCreateInfo-size-00912"]);
});
