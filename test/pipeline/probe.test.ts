import { describe, expect, test } from "vitest";
import type { Rig } from "../support/cases.js";
import { built, cli, defaultLayer } from "../support/paths.js";
import { isInGuest, runOnRig } from "../support/run.js";

const cache = { XDG_CACHE_HOME: built("cache") };

async function probe(context, rig: Rig, env = {}, seconds = 10) {
  // The guest cannot write to the cache, so the host fills it.
  if (isInGuest(rig)) await probe(context, "testDriver", { VKFD_TEST_DRIVER: "one-device" });
  const command = ["node", cli, "probe", "--json", "--layer", defaultLayer, "--timeout", String(seconds)];
  const { exitCode, stdout, stderr } = await runOnRig(context, command, { rig, env: { ...cache, ...env } });
  expect(stdout, stderr).not.toBe("");
  const [device] = JSON.parse(stdout).devices;
  const ids = [...new Set(device.findings.map(({ id }) => id.replace("VKFD-driver-", "")))].sort();
  return { exitCode, device, ids };
}

describe("on real drivers", () => {
  test("lavapipe", async (context) => {
    const { exitCode, device, ids } = await probe(context, "lavapipe");
    expect([exitCode, ids]).toEqual([1, ["closed-fd-on-failure", "export-not-cloexec", "hung"]]);
    expect(device.findings).toContainEqual(
      expect.objectContaining({ id: "VKFD-driver-hung", basis: "must", steps: ["pipe"] }),
    );
    expect(device.findings).toContainEqual(
      expect.objectContaining({ id: "VKFD-driver-closed-fd-on-failure", basis: "convention" }),
    );
  });

  test("SwiftShader", async (context) => {
    const { device, ids } = await probe(context, "swiftShader");
    expect(device.handleTypes.map(({ object }) => object)).toEqual(["memory", "semaphore"]);
    // Chromium updates it often, so this holds it only to what is unlikely to change.
    expect(ids).toContain("accepted-unusable-fd");
    expect(ids.filter((id) => id === "lost-payload" || id === "valid-use-failed")).toEqual([]);
  });

  test("lavapipe 25", async (context) => {
    const { device, ids } = await probe(context, "guest", {}, 30);
    expect(device.handleTypes.map(({ type }) => type)).toEqual(["OPAQUE_FD", "DMA_BUF", "SYNC_FD", "SYNC_FD"]);
    expect(ids).toEqual(["accepted-unusable-fd", "closed-fd-on-failure", "export-not-cloexec", "hung"]);
  });

  test.concurrent.for(["radv", "nvk"] as const)("%s", async (rig, context) => {
    const { device } = await probe(context, rig, {}, 120);
    const ofMemory = ["memory OPAQUE_FD", "memory DMA_BUF"];
    const ofSyncobjs = [
      "semaphore OPAQUE_FD",
      "semaphore SYNC_FD",
      "timeline OPAQUE_FD",
      "fence OPAQUE_FD",
      "fence SYNC_FD",
    ];
    expect(device.findings.map(({ id, handleType }) => [id, handleType])).toEqual([
      // The rig's doing, as it copies no data.
      ...ofMemory.map((type) => ["VKFD-driver-lost-payload", type]),
      ...ofSyncobjs.map((type) => ["VKFD-driver-wrong-error", type]),
    ]);
  });
});

// The test driver takes an empty file, as a driver may whose descriptors are plain memory files.
test.concurrent.for([
  ["", []],
  ["loses-data", ["lost-payload"]],
  ["crashes", ["crashed"]],
  ["never-closes", ["import-not-closed"]],
  ["sync-fd,refuses", ["rejected-signaled-sync-fd", "valid-use-failed"]],
  ["wrong-error", ["wrong-error"]],
])("the test driver with the quirks %j", async ([quirks, expected], context) => {
  const { ids } = await probe(context, "testDriver", { VKFD_TEST_DRIVER: `one-device,${quirks}` });
  expect(ids).toEqual([...(quirks.includes("refuses") ? [] : ["accepted-unusable-fd"]), ...expected]);
});
