/** The parts of the runtime that know no Vulkan, each compiled into a small program of its own. */
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { root } from "../support/paths.js";
import { need, scratch } from "../support/world.js";

async function compile(compiler: string, flags: string[], main: string, ...sources: string[]) {
  const program = join(scratch(), "program");
  const common = ["-std=c++20", "-O1", "-g1", "-Wall", "-Wextra", "-Werror", "-Ilayer-cpp", "-Iout", "-o", program];
  await execa(compiler, [...common, ...flags, `test/unit/${main}`, ...sources.map((path) => `layer-cpp/${path}`)], {
    cwd: root,
  });
  return program;
}

test("the state machine agrees with a reference model on seeded random programs", async () => {
  const program = await compile("c++", [], "sync-model.cpp", "model/sync/payloads.cpp", "model/sync/progress.cpp");
  const { stdout } = await execa(program);
  // A tracker that never claimed anything would never be wrong.
  for (const claims of stdout.split(" ")) expect(Number(claims)).toBeGreaterThan(1000);
});

test("planes overlap and lie within each other only where their bytes do", async () => {
  const sources = ["model/descriptions/geometry.cpp", "../out/generated/formats.cpp"];
  const { stdout } = await execa(await compile("c++", [], "plane-geometry.cpp", ...sources));
  for (const claims of stdout.split(" ")) expect(Number(claims)).toBeGreaterThan(1000);
});

const runs = process.env.VKFD_FUZZ_RUNS ?? "50000";

test.for([
  [
    "fuzz-origin.cpp",
    ["os/lock_range.cpp", "os/origin_record.cpp", "os/origin_annex.cpp", "model/descriptions/description.cpp"],
    "lock:\t1: OFDLCK ADVISORY  READ -1 00:01:5 4611686018427387904 EOF\n",
  ],
  [
    "fuzz-settings.cpp",
    ["settings/parse.cpp"],
    "\ufeffvkfd_interop.report_flags = 'error,warn' # x\r\nvkfd_interop.report_limit=3\n",
  ],
] as const)("%s", async ([main, sources, seed], context) => {
  const flags = ["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"];
  const program = await compile(need(context, "clang"), flags, main, ...sources, "base/strings.cpp");
  const cwd = scratch({ "corpus/utf-8": seed, "corpus/utf-16": Buffer.from(seed, "utf16le") });
  // AddressSanitizer's fixed memory layout does not survive the address randomization of recent kernels.
  const { stderr } = await execa(
    "setarch",
    ["--addr-no-randomize", program, "-seed=1", `-runs=${runs}`, "-max_len=512", "corpus"],
    { cwd },
  );
  expect(stderr).toContain(`Done ${runs} runs`);
});
