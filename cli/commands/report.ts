import { type Command, Option } from "commander";
import type { MergeOptions } from "../report/merge-reports.js";
import { addVerdictOptions } from "../common/options.js";

export function register(program: Command): void {
  const command = program
    .command("report")
    .description("merge report files, from any number of shards or machines")
    .argument("<file...>", "files that vkfd run --report or the layer wrote")
    .addOption(new Option("--format <format>", "what to print").choices(["text", "junit", "sarif"]).default("text"));
  addVerdictOptions(command)
    .addHelpText("after", "\nExample:\n  vkfd report shard-*.jsonl --format junit > vkfd.xml")
    .action(async (files: string[], options: MergeOptions) => {
      const { mergeReports } = await import("../report/merge-reports.js");
      process.exitCode = await mergeReports(files, options);
    });
}
