import { join } from "node:path";
import type { Command } from "commander";
import type { TextFile } from "../../generator/base/text-file.js";
import { printable } from "../../generator/base/characters.js";
import { exitStatus } from "../common/exit-status.js";
import { addRegistryOptions, type ProjectOptions } from "../common/options.js";
import { compareOutput } from "../common/output.js";
import { note } from "../common/terminal.js";

export interface GenerateOptions extends ProjectOptions {
  readonly out: string;
  readonly check?: boolean;
}

export function addOutputOptions(command: Command): Command {
  return command
    .option("--out <dir>", "where the CMake project goes", "out")
    .option("--strict", "fail if a rule in scope is unchecked or reworded")
    .option("--check", "write nothing; fail if the output is changed, missing or left over");
}

export function checkOutput(out: string, files: readonly TextFile[]): void {
  const differences = compareOutput(out, files);
  for (const { kind, path } of differences) console.log(`${kind}: ${printable(join(out, path))}`);
  note(differences.length === 0 ? `${out} is up to date` : `${out} is not what vkfd generates`);
  if (differences.length > 0) process.exitCode = exitStatus.findings;
}

export function register(program: Command): void {
  addOutputOptions(addRegistryOptions(program.command("generate")))
    .description("turn the registry into a CMake project for the layer; needs no compiler")
    .addHelpText("after", "\nExample:\n  vkfd generate --out build/vkfd --rules team-rules.ts --strict")
    .action(async (options: GenerateOptions) => {
      const { generateProject, writeProject } = await import("../build/project.js");
      const project = generateProject(options);
      if (project.isRefused) process.exitCode = exitStatus.findings;
      else if (options.check) checkOutput(options.out, project.files);
      else writeProject(project, options.out);
    });
}
