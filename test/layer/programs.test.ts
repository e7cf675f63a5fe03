/** Real programs run unchanged, with no message. */
import { expect, test } from "vitest";
import { defaultLayer } from "../support/paths.js";
import { layerName, runOnRig, runUnderLayer } from "../support/run.js";
import { need } from "../support/world.js";

const upload = "-init_hw_device vulkan=gpu -filter_hw_device gpu -f lavfi -i testsrc=size=64x64:duration=0.4";
const programs = {
  vulkaninfo: ["sh", "-c", "vulkaninfo >/dev/null && vulkaninfo --summary | sed -n '/^Devices:/,$p'"],
  vkcube: "xvfb-run --auto-servernum vkcube --c 30".split(" "),
  ffmpeg: `ffmpeg -v error ${upload} -vf format=bgra,hwupload,hwdownload,format=bgra -f framemd5 -`.split(" "),
};

test.for(Object.entries(programs))("%s", async ([, command], context) => {
  need(context, "programs");
  const bare = await runOnRig(context, command);
  expect(bare.exitCode, bare.stderr).toBe(0);

  for (const underRun of [false, true]) {
    const { ids, stdout, stderr } = await runUnderLayer(context, command, { underRun });
    // vulkaninfo passes on the loader's remark that a layer is named in the environment.
    const own = stderr.replace(/^.*env var 'VK_INSTANCE_LAYERS' defined.*\n/gm, "");
    expect([ids, stdout, own]).toEqual([[], bare.stdout, bare.stderr]);
  }
  const env = {
    VK_ADD_LAYER_PATH: `${defaultLayer}:${need(context, "khronos")}`,
    VK_INSTANCE_LAYERS: `${layerName}:VK_LAYER_KHRONOS_validation`,
  };
  expect((await runUnderLayer(context, command, { env })).ids).toEqual([]);
});
