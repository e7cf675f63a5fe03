/** What the options that are off by default add to sharing under `vkfd run`. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bestOf, lavapipe, measure, printRatio, type Setup, underRun } from "./measure.js";

export async function measureOptions(rounds: number) {
  const folder = mkdtempSync(join(tmpdir(), "vkfd-bench-"));
  const share =
    (setup: Setup, env = {}) =>
    () =>
      measure(setup, "memory", lavapipe, { env });
  // lavapipe's own fault, on each export, would be timed along with the check.
  const checked = underRun("--set", "check_driver=true", "--set", "message_id_filter=VKFD-driver-export-not-cloexec");
  try {
    const [plain, checking, crowded, tracing] = await bestOf(rounds, [
      share(underRun()),
      share(checked),
      share(checked, { OPEN_FILES: "10000" }),
      share(underRun("--trace", join(folder, "trace.jsonl"))),
    ]);
    printRatio("Sharing with `check_driver`", "`vkfd run`", checking, plain);
    printRatio("The same with 10,000 open descriptors", "With none", crowded, checking);
    printRatio("Sharing with `--trace`", "`vkfd run`", tracing, plain);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
