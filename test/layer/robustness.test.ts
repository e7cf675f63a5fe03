/** With clients/cases/safety.cpp: what goes wrong around the layer, and what it must not cost. */
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { built, client, defaultLayer } from "../support/paths.js";
import { runClient, runUnderLayer } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const id = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";

test.for([
  ["/dev/full", "No space left on device"],
  ["/no/such/folder/log", "No such file or directory"],
])("a log and a report at %s fall back to standard error", async ([path, cause], context) => {
  const env = { VK_VKFD_INTEROP_LOG_FILENAME: path, VK_VKFD_INTEROP_REPORT_FILENAME: path };
  const { stderr } = await runClient(context, "no callback", { env });
  expect(stderr).toContain(`vkfd: warning: ${path}: cannot write it: ${cause}`);
  expect(stderr).toContain(`Validation Error: [ ${id} ]`);
  expect(stderr).toContain(`{"version":1,"id":"${id}"`);
});

test("a log that is a FIFO with no reader does not hold the program up", async (context) => {
  const fifo = join(scratch(), "fifo");
  await execa("mkfifo", [fifo]);
  expect((await runClient(context, "no callback", { env: { VK_VKFD_INTEROP_LOG_FILENAME: fifo } })).stderr).toContain(
    id,
  );
});

test("a finding with no descriptor free still reaches its files", async (context) => {
  const { ids, stderr } = await runClient(context, "fault with no free descriptors");
  expect(ids).toEqual([id]);
  expect(stderr).toContain(`Validation Error: [ ${id} ]`);
});

test("neither a broken pipe nor the file size limit raises a signal", async (context) => {
  expect((await runClient(context, "fault with standard error a broken pipe")).ids).toEqual([id]);
  const { stderr } = await runUnderLayer(context, ["sh", "-c", 'ulimit -f 0; exec "$0" "no callback"', client]);
  expect(stderr).toContain("File too large");
});

test.for([false, true])("any allocation may fail, with no false alarm (under run: %s)", async (underRun, context) => {
  const command = [built("clients/allocations"), "each allocation fails in turn"];
  expect((await runUnderLayer(context, command, { rig: "testDriver", underRun })).ids).toEqual([]);
});

test("valid submits in steady state make no allocation and no system call", async (context) => {
  const command = [built("clients/allocations"), "steady submits"];
  expect((await runUnderLayer(context, command, { rig: "testDriver", underRun: true })).ids).toEqual([]);
});

test("a Vulkan 1.4 program on lavapipe 25 gets no false alarm from an older layer, and is still checked", async (context) => {
  need(context, "trixie");
  const run = (...args: string[]) =>
    runUnderLayer(context, [built("clients/newer"), "Vulkan 1.4", ...args], { rig: "guest", underRun: true });
  expect((await run()).ids).toEqual([]);
  expect((await run("faulty")).ids).toEqual([id]);
});

test.for(["in Vulkan 1.4", "with maintenance5"])(
  "an older layer keeps the sync-file rules %s",
  async (way, context) => {
    need(context, "trixie");
    const run = (...args: string[]) =>
      runUnderLayer(context, [built("clients/newer"), `an unsignaled fence ${way}`, ...args], { rig: "radv" });
    expect(await run()).toMatchObject({ ids: [], stderr: expect.not.stringContaining("missing signals") });
    expect((await run("faulty")).ids).toEqual(["VUID-VkFenceGetFdInfoKHR-handleType-01454"]);
  },
);

test("an extension that is newer than any table gets one notice, which names what it turns off", async (context) => {
  const { ids, stdout, stderr } = await runClient(context, "two devices with a future extension", {
    rig: "testDriver",
  });
  expect([ids, stdout]).toEqual([[], ""]);
  expect(stderr).toMatch(
    /^vkfd: notice: these are not reported \(missing signals; .*\), because the program uses VK_\w+, which is newer than the layer's registry, [\d.]+\n$/,
  );
});

test("only what a fact needs is intercepted, and only creation on a device with no descriptor extension", async (context) => {
  const owners = async (name: string, rig) =>
    Object.fromEntries(
      (await runClient(context, name, { rig })).stdout
        .trim()
        .split("\n")
        .map((line) => line.split(" ")),
    );
  const always = { vkCmdFillBuffer: "driver", vkGetFenceFdKHR: "null", vkNoSuchCommand: "null" };
  const memory = (owner: string) => ({ vkAllocateMemory: owner, vkCreateImage: owner });
  const queues = (owner: string) => ({ vkQueueSubmit: owner, vkWaitForFences: owner });
  expect(await owners("owners", "lavapipe")).toEqual({
    ...always,
    ...memory("layer"),
    ...queues("driver"),
    vkGetMemoryFdKHR: "layer",
  });
  expect(await owners("owners", "swiftShader")).toMatchObject({ ...always, ...memory("layer"), ...queues("layer") });
  expect(await owners("owners with no descriptor extension", "swiftShader")).toMatchObject({
    ...always,
    ...memory("layer"),
    ...queues("driver"),
  });
});

test("the libraries need only libc and are never unloaded, and the layer exports one function", async () => {
  for (const library of ["libVkLayer_vkfd_interop.so", "libvkfd_preload.so"]) {
    const { stdout } = await execa("readelf", ["--dynamic", join(defaultLayer, library)]);
    // Before glibc 2.34, these two parts of it were libraries of their own.
    const needed = stdout.match(/(?<=NEEDED.*\[)lib[^.]+/g)?.filter((name) => !["libdl", "libpthread"].includes(name));
    expect(needed).toEqual(["libc"]);
    expect(stdout).toContain("NODELETE");
  }
  const { stdout } = await execa("nm", [
    "--dynamic",
    "--defined-only",
    "--just-symbols",
    join(defaultLayer, "libVkLayer_vkfd_interop.so"),
  ]);
  expect(stdout).toBe("vkNegotiateLoaderLayerInterfaceVersion");
});
