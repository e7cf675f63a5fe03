import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { built, cli, client, defaultLayer } from "../support/paths.js";
import { layerName, runOnRig } from "../support/run.js";
import { scratch } from "../support/world.js";

const vkfdWith = (context, env, ...args: string[]) =>
  runOnRig(context, ["node", cli, ...args], { env: { XDG_CACHE_HOME: built("cache"), ...env } });

test("after install the layer's name alone is enough, and uninstall leaves nothing of it", async (context) => {
  const home = { HOME: join(scratch(), "my home é") };
  const faulty = async () =>
    (await runOnRig(context, [client, "no callback"], { env: { ...home, VK_INSTANCE_LAYERS: layerName } })).stderr;

  expect((await vkfdWith(context, home, "install", "--layer", defaultLayer)).exitCode).toBe(0);
  expect(await faulty()).toContain("00671");
  const healthy = await vkfdWith(context, home, "doctor");
  expect(healthy.exitCode).toBe(0);
  expect(healthy.stdout).toMatch(/the layer loads\n.*llvmpipe.*: memory OPAQUE_FD/);

  expect((await vkfdWith(context, home, "uninstall")).exitCode).toBe(0);
  expect(await faulty()).toBe("");
  expect(readdirSync(home.HOME, { recursive: true }).filter((path) => /vkfd/.test(String(path)))).toEqual([]);
});

test("doctor finds no problem where the layer is not installed, but vkfd run works", async (context) => {
  expect(await vkfdWith(context, {}, "doctor", "--layer", defaultLayer)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("the layer loads under vkfd run"),
  });
});

function damagedLayer(damage: (path: (name: string) => string) => void) {
  const folder = scratch();
  cpSync(defaultLayer, folder, { recursive: true });
  damage((name) => join(folder, name));
  return { VK_ADD_LAYER_PATH: folder };
}

const library = "libVkLayer_vkfd_interop.so";

test.for([
  ["no manifest for VK_LAYER_VKFD_interop", () => ({ VK_INSTANCE_LAYERS: layerName })],
  [
    "VK_LAYER_PATH is set, so the loader does not see",
    () => ({ VK_ADD_LAYER_PATH: defaultLayer, VK_LAYER_PATH: scratch(), VK_INSTANCE_LAYERS: layerName }),
  ],
  [
    'has "VK_LAYER_vkfd_interop"; the name is',
    () => ({ VK_ADD_LAYER_PATH: defaultLayer, VK_INSTANCE_LAYERS: "VK_LAYER_vkfd_interop" }),
  ],
  ["which does not exist", () => damagedLayer((path) => rmSync(path(library)))],
  ["is damaged", () => damagedLayer((path) => writeFileSync(path("VkLayer_vkfd_interop.json"), "{"))],
  [
    "the layer does not load; the loader says:",
    () => damagedLayer((path) => writeFileSync(path(library), "no library")),
  ],
  ["no Vulkan device was found", () => ({ VK_ADD_LAYER_PATH: defaultLayer, VK_DRIVER_FILES: "/none.json" })],
] as const)("doctor says: %s", async ([text, environment], context) => {
  expect(await vkfdWith(context, environment(), "doctor", "--layer", defaultLayer)).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining(text),
  });
});
