/** Cost must grow no faster than the work. On the test driver, whose own cost is too small to hide the layer's. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { cli } from "../support/paths.js";
import { bestOf, measure, printRatio, testDriver, underRun, vkfd, workloads } from "./measure.js";

async function compare(
  rounds: number,
  title: string,
  against: string,
  sizes: number[],
  cost: (size: string) => Promise<number>,
) {
  const [few, many] = await bestOf(
    rounds,
    sizes.map((size) => () => cost(String(size))),
  );
  printRatio(title, against, many, few);
}

async function timeFindings(FINDINGS: string) {
  const [file, ...args] = [...underRun("--set", "report_limit=0").wrapper, workloads, "many findings"];
  const { exitCode, durationMs } = await execa(file, args, {
    env: { VK_DRIVER_FILES: testDriver, FINDINGS },
    reject: false,
  });
  if (exitCode !== 1) throw new Error(`the faulty workload ended with ${exitCode}`);
  return durationMs;
}

async function timeTraceAndPage(STRETCHES: string) {
  const folder = mkdtempSync(join(tmpdir(), "vkfd-bench-"));
  const trace = join(folder, "trace.jsonl");
  try {
    const start = performance.now();
    await measure(underRun("--trace", trace), "memory", testDriver, { env: { STRETCHES } });
    await execa("node", [cli, "report", "--trace", trace, "--format", "html"], { stdout: "ignore" });
    return performance.now() - start;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function measureGrowth(rounds: number) {
  await compare(rounds, "Cost per call with 100,000 live objects", "1,000", [1000, 100_000], (OBJECTS) =>
    measure(vkfd, "among live objects", testDriver, { env: { OBJECTS } }),
  );
  await compare(
    rounds,
    "Cost per object of 10,000 live shared ones, under `vkfd run`",
    "1,000",
    [1000, 10_000],
    (OBJECTS) => measure(underRun(), "pile up shared objects", testDriver, { env: { OBJECTS } }),
  );
  await compare(2, "A whole run with 10,000 findings", "1,000", [1000, 10_000], timeFindings);
  await compare(2, "A whole run with 100,000 traced exports, and its page", "10,000", [50, 500], timeTraceAndPage);
  await compare(1, "Memory after a million frames", "10,000", [10_000, 1_000_000], (FRAMES) =>
    measure(vkfd, "memory after frames", testDriver, { env: { FRAMES } }),
  );
}
