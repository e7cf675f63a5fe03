import { type Command, Option } from "commander";
import { addRunLayerOptions, addVerdictOptions, repeatable } from "../common/options.js";
import { run, type RunOptions } from "../run/run.js";

export function register(program: Command): void {
  const command = program
    .command("run")
    .description("run a program and its children under the layer, and sum up what it finds")
    .argument("<command...>", "the program and its arguments")
    .passThroughOptions()
    .option("--report <file>", "append the findings to a file, as JSON Lines")
    .option("--trace <file>", "append every sharing event to a file, for vkfd report --trace")
    .option("--test-log <file>", "tie findings to the tests that the runner names in this file")
    .addOption(
      new Option("--tests-from-stdout", "tie findings to the tests that the runner prints").conflicts("testLog"),
    )
    .option(
      "--test-pattern <text>",
      "the line that starts a test, with * for its name (default: GoogleTest's and deqp's)",
    )
    .addOption(new Option("--group-by <key>", "how to group the summary").choices(["id", "test"]).default("id"))
    .option("--require-sharing", "exit with 3 if nothing was exported or imported")
    .option("--set <key=value>", "change one of the layer's settings; may be repeated", repeatable)
    .option("--skip-faulty-calls", "keep each call that has an error from the driver");
  addRunLayerOptions(addVerdictOptions(command))
    .addHelpText(
      "after",
      "\nExit status: the program's own if it fails; else 0 clean, 1 findings, 2 bad usage, 3 nothing was checked." +
        "\n\nExample:\n  vkfd run --report findings.jsonl -- ctest --test-dir build",
    )
    .action(async (words: string[], options: RunOptions) => {
      process.exitCode = await run(words, options);
    });
}
