/** Runs piglit's test of sharing an image from Vulkan to OpenGL under the layer: Debian 13's, in the guest. */
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { cli, defaultLayer, root } from "../support/paths.js";
import { mirror, rigCache } from "./debian.js";
import { bootGuest, runInGuest } from "./guest.js";

const tree = join(rigCache, "trixie-piglit");
if (!existsSync(tree)) {
  console.error(`installing piglit into ${tree}; debootstrap needs root, and about 2 GB`);
  const packages = "--include=piglit,mesa-vulkan-drivers,libvulkan1,libegl-mesa0,libgl1-mesa-dri";
  rmSync(`${tree}.new`, { recursive: true, force: true });
  await execa("debootstrap", ["--variant=minbase", packages, "trixie", `${tree}.new`, await mirror()]);
  renameSync(`${tree}.new`, tree);
}
await execa("node", [cli, "build"], { cwd: root, stderr: "inherit" });

const shared = mkdtempSync(join(tmpdir(), "vkfd-piglit-"));
cpSync(defaultLayer, join(shared, "layer"), { recursive: true });
const { guest, stop } = await bootGuest(shared);
try {
  const enter =
    'for each in dev proc sys; do mount --rbind /$each "$0/$each"; done; mount --bind "$1" "$0/mnt"; shift; chroot "$0" "$@"';
  const program = "/usr/lib/x86_64-linux-gnu/piglit/bin/ext_external_objects-vk-image-overwrite";
  const asUnderRun = ["LD_PRELOAD=/mnt/layer/libvkfd_preload.so", "VK_VKFD_INTEROP_TRACK_OWNERSHIP=true"];
  for (const [name, variables] of Object.entries({ alone: [], "under-run": asUnderRun })) {
    const { exitCode, stdout, stderr } = await runInGuest(
      guest,
      ["sh", "-c", enter, tree, shared, "env", ...variables, program, "-auto", "-fbo"],
      {
        PATH: "/usr/sbin:/usr/bin:/sbin:/bin",
        PIGLIT_PLATFORM: "surfaceless_egl",
        PIGLIT_SOURCE_DIR: "/usr/lib/x86_64-linux-gnu/piglit",
        MESA_SHADER_CACHE_DISABLE: "true",
        VK_ADD_LAYER_PATH: "/mnt/layer",
        VK_INSTANCE_LAYERS: "VK_LAYER_VKFD_interop",
        VKFD_RUN_JOURNAL: `/mnt/${name}`,
      },
    );
    const journal = existsSync(join(shared, name))
      ? readFileSync(join(shared, name), "utf8")
      : "the layer was not loaded";
    const hasPassed = exitCode === 0 && stdout.includes('"result": "pass"') && journal.trim() === "";
    console.log(
      hasPassed
        ? `${name}: passed, with the layer loaded and no message`
        : `${name}: FAILED\n${stdout}${stderr}${journal}`,
    );
    if (!hasPassed) process.exitCode = 1;
  }
} finally {
  await stop();
  rmSync(shared, { recursive: true });
}
