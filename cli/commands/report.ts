import { type Command, Option } from "commander";
import type { MergeOptions } from "../report/merge-reports.js";
import { addVerdictOptions, repeatable } from "../common/options.js";

const formats = ["text", "junit", "sarif", "html", "perfetto"] satisfies MergeOptions["format"][];

const examples = `
Examples:
  vkfd report shard-*.jsonl --format junit --group-by test > vkfd.xml
  vkfd report findings.jsonl --trace trace.jsonl --format html > vkfd.html`;

export function register(program: Command): void {
  const command = program
    .command("report")
    .description("merge report files, from any number of shards or machines, and draw traces")
    .argument("[file...]", "files that vkfd run --report or the layer wrote")
    .addOption(new Option("--format <format>", "what to print").choices(formats).default("text"))
    .option("--trace <file>", "html, perfetto: a file that vkfd run --trace wrote; may be repeated", repeatable)
    .addOption(new Option("--group-by <key>", "text, junit: what gets an entry (default: id)").choices(["id", "test"]))
    .option("--source-root <dir>", "sarif: the folder that locations are relative to (default: the working folder)")
    .option("--omit-suppressed", "sarif: leave suppressed results out, for services that ignore the mark");
  addVerdictOptions(command)
    .addHelpText("after", examples)
    .action(async (files: string[], options: MergeOptions) => {
      const { mergeReports } = await import("../report/merge-reports.js");
      process.exitCode = await mergeReports(files, options);
    });
}
