/** The short form covers the test driver and lavapipe. `npm run test:sanitizers` covers every rig. */
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { checkedIds, describeCases } from "../support/case-suite.js";
import { listCases } from "../support/cases.js";
import { buildLayer } from "../support/layers.js";
import { client } from "../support/paths.js";
import { runUnderLayer } from "../support/run.js";
import { need } from "../support/world.js";

/** The clients are not instrumented, so the runtime has to be preloaded, and the C++ runtime that it wraps. */
async function sanitized(context, sanitizers: string, runtime: string) {
  need(context, "slow");
  const env = { CXX: "g++", CXXFLAGS: `-fsanitize=${sanitizers} -fno-sanitize-recover=all -g1` };
  const layer = await buildLayer(runtime, [], env);
  const { stdout } = await execa("g++", [`-print-file-name=lib${runtime}.so`]);
  return { layer, env: { LD_PRELOAD: `${stdout}:libstdc++.so.6` } };
}

describe("AddressSanitizer and UndefinedBehaviorSanitizer", () => {
  describeCases({
    ids: checkedIds(),
    wants: (rig) => Boolean(process.env.VKFD_TEST_EVERY_RIG) || rig === "testDriver" || rig === "lavapipe",
    options: async (context) => {
      const { layer, env } = await sanitized(context, "address,undefined", "asan");
      // Real drivers leak when they are unloaded.
      return { layer, env: { ...env, ASAN_OPTIONS: "detect_leaks=0" } };
    },
  });

  test("LeakSanitizer finds nothing after a thousand instances", async (context) => {
    const options = await sanitized(context, "address,undefined", "asan");
    const name = "VUID-VkMemoryGetFdInfoKHR-handleType-00671: in the last of a thousand instances";
    expect(
      (await runUnderLayer(context, [client, name, "faulty"], { ...options, rig: "testDriver" })).ids,
    ).toHaveLength(1);
  });
});

describe.concurrent("ThreadSanitizer", () => {
  const threaded = listCases().filter(({ isThreaded }) => isThreaded);
  const runs = threaded.flatMap(({ name, modes }) => modes.map((underRun) => [name, underRun] as const));

  test.for(runs)("%s (under run: %s)", async ([name, underRun], context) => {
    const { layer, env } = await sanitized(context, "thread", "tsan");
    // Its fixed memory layout does not survive the address randomization of recent kernels.
    const preload = [env.LD_PRELOAD, ...(underRun ? [`${layer}/libvkfd_preload.so`] : [])].join(":");
    const command = ["setarch", "--addr-no-randomize", "env", `LD_PRELOAD=${preload}`, client, name];
    const settings = { TSAN_OPTIONS: "halt_on_error=1", VK_VKFD_INTEROP_TRACK_OWNERSHIP: String(underRun) };
    const { ids, stderr } = await runUnderLayer(context, command, { layer, rig: "testDriver", env: settings });
    expect({ ids, stderr }).toEqual({ ids: [], stderr: "" });
  });
});
