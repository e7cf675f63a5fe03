import type { Command } from "commander";
import { InputError } from "../../generator/base/errors.js";
import { printable } from "../../generator/base/characters.js";
import { addRegistryOptions, type ProjectOptions } from "../common/options.js";
import { paint } from "../common/terminal.js";

export function register(program: Command): void {
  addRegistryOptions(program.command("explain"))
    .description("show a rule's text, what is checked, and how to fix a finding")
    .argument("<id>", "a whole id, or the five digits of a VUID")
    .addHelpText("after", "\nExample:\n  vkfd explain 07307")
    .action(async (query: string, options: ProjectOptions) => {
      const [{ loadAnalysis }, { explain }] = await Promise.all([
        import("../build/load.js"),
        import("../../generator/analysis/explanation.js"),
      ]);
      const explanations = explain(loadAnalysis(options), query.trim());
      if (explanations.length === 0) throw new InputError(`this registry has no rule ${query}; see vkfd coverage`);
      const blocks = explanations.map(({ id, lines }) =>
        [paint("bold", printable(id)), ...lines.map(printable)].join("\n"),
      );
      console.log(blocks.join("\n\n"));
    });
}
