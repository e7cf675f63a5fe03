import type { Command } from "commander";
import { groupBy } from "../../generator/base/collections.js";
import type { RuleCoverage } from "../../generator/analysis/coverage.js";
import { printable } from "../../generator/base/characters.js";
import { addRegistryOptions, type ProjectOptions } from "../common/options.js";
import { paint } from "../common/terminal.js";

const styles = {
  checked: "green",
  partial: "yellow",
  "covered-by": "green",
  "set-aside": "green",
  unchecked: "red",
} as const;

function printTable(rules: readonly RuleCoverage[]): void {
  for (const { vuid, status, note } of rules) {
    console.log(`${paint(styles[status], status.padEnd(11))}${printable(vuid)}`);
    if (note !== "") console.log(`${" ".repeat(13)}${printable(note)}`);
  }
  const byStatus = groupBy(rules, ({ status }): string => status);
  const counts = Object.keys(styles).map((status) => `${byStatus.get(status)?.length ?? 0} ${status}`);
  console.log(`\n${rules.length} rules: ${counts.join(", ")}`);
}

export function register(program: Command): void {
  addRegistryOptions(program.command("coverage"))
    .description("list each rule in scope, and how much of it the layer checks")
    .option("--json", "print JSON")
    .addHelpText("after", "\nExample:\n  vkfd coverage --json")
    .action(async (options: ProjectOptions & { json?: boolean }) => {
      const { loadAnalysis } = await import("../build/load.js");
      const rules = loadAnalysis(options).coverage;
      if (options.json) console.log(JSON.stringify({ rules }, undefined, 2));
      else printTable(rules);
    });
}
