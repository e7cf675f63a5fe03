/** With the Khronos layer below ours, any invalid query of ours would show as a message that it does not give alone. */
import { describe, expect, test } from "vitest";
import { listCases } from "../support/cases.js";
import { client, defaultLayer } from "../support/paths.js";
import { layerName, runClient, runOnRig } from "../support/run.js";
import { need } from "../support/world.js";

const khronos = "VK_LAYER_KHRONOS_validation";
const khronosIds = (stdout: string) => [...new Set(stdout.match(/(?<=^OTHER LAYER ).*/gm))].sort();

function stacked(context) {
  const path = `${defaultLayer}:${need(context, "khronos")}`;
  const alone = { VK_ADD_LAYER_PATH: path, VK_INSTANCE_LAYERS: "", VKFD_TEST_LOWER_LAYER: khronos };
  return { alone, below: { ...alone, VKFD_TEST_UPPER_LAYER: layerName } };
}

test("the Khronos layer is below ours, and its messages are seen", async (context) => {
  const { below } = stacked(context);
  expect(khronosIds((await runClient(context, "callback", { env: below })).stdout)).toEqual([]);
  const muted = { ...below, VK_VKFD_INTEROP_REPORT_FLAGS: "warn" };
  expect(khronosIds((await runClient(context, "callback", { env: muted })).stdout)).toEqual([
    "VUID-VkMemoryGetFdInfoKHR-handleType-00671",
  ]);
});

// The guest is slow, so there it is the cases in which the layer asks the driver something that it cannot ask elsewhere.
const asksInGuest =
  /modifier and a format list|02261: both|02263|02265|00648|02730|too-small|01463|01446|fence is exported and polled/;

for (const { name, rigs, modes, file } of listCases()) {
  const real = rigs.filter(
    (rig) =>
      rig === "lavapipe" || rig === "swiftShader" || ((rig === "guest" || rig === "radv") && asksInGuest.test(name)),
  );
  for (const rig of file === "ownership.cpp" || modes[0] ? [] : real) {
    describe.concurrent(rig, () => {
      test(name, async (context) => {
        const { alone, below } = stacked(context);
        const { ids, stdout } = await runClient(context, name, { rig, env: below });
        expect(ids).toEqual([]);
        if (khronosIds(stdout).length === 0) return;
        const without = await runOnRig(context, [client, name], { rig, env: alone });
        expect(khronosIds(stdout), stdout).toEqual(khronosIds(without.stdout));
      });
    });
  }
}
