/** usage: npm run bench -- [--rounds N] [--only PATTERN] [--instructions]. It prints the tables of docs/performance.md. */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { buildWithCMake } from "../../cli/build/cmake.js";
import { built, cli, root } from "../support/paths.js";
import { measureCommand } from "./command.js";
import { measureGenerator } from "./generator.js";
import { measureGrowth } from "./growth.js";
import { compareLayers, measurePreload } from "./layer.js";
import { measureOptions } from "./options.js";
import { measureOnRadv } from "./radv.js";
import { measureRecording } from "./recording.js";

const { values } = parseArgs({
  options: {
    rounds: { type: "string", default: "7" },
    only: { type: "string", default: "" },
    instructions: { type: "boolean", default: false },
  },
});
const [rounds, only] = [Number(values.rounds), new RegExp(values.only, "i")];

await execa("node", [cli, "build"], { cwd: root, stderr: "inherit" });
await buildWithCMake({
  source: join(root, "test"),
  build: built("clients"),
  what: "the workloads",
  definitions: { NEWER_HEADERS: "" },
});
await execa("cmake", ["--build", built("clients"), "--target", "workloads"]);

await compareLayers(rounds, only, values.instructions);
if (!values.instructions) {
  console.log("\n| Measure | Against | Ratio |\n|---|---|---|");
  if (only.test("options")) await measureOptions(rounds);
  if (only.test("check_use")) await measureRecording(rounds);
  if (only.test("radv")) await measureOnRadv(rounds);
  if (only.test("growth")) await measureGrowth(rounds);
  if (only.test("preload")) await measurePreload(rounds);
  if (only.test("command")) await measureCommand(rounds);
  if (only.test("generate")) await measureGenerator(rounds);
}
