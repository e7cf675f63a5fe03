import type { Command } from "commander";
import { addLayerOptions, addVerdictOptions, repeatable } from "../common/options.js";
import type { RunOptions } from "../run/run.js";

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("run a program and its children under the layer, and sum up what it finds")
    .argument("<command...>", "the program and its arguments")
    .passThroughOptions()
    .option("--report <file>", "append the findings to a file, as JSON Lines")
    .option("--require-sharing", "exit with 3 if nothing was exported or imported")
    .option("--set <key=value>", "change one of the layer's settings; may be repeated", repeatable)
    .option("--skip-faulty-calls", "keep each call that has an error from the driver");
  addLayerOptions(addVerdictOptions(command))
    .addHelpText(
      "after",
      "\nExit status: the program's own if it fails; else 0 clean, 1 findings, 2 bad usage, 3 nothing was checked." +
        "\n\nExample:\n  vkfd run --report findings.jsonl -- ctest --test-dir build",
    )
    .action(async (words: string[], options: RunOptions) => {
      const { run } = await import("../run/run.js");
      process.exitCode = await run(words, options);
    });
}
