/**
 * `vkfd run` may wrap each of a thousand tests, so what a clean run needs is imported statically from here, and
 * scripts/bundle.js joins that into one file. All else is imported when it is needed.
 */
import { Command, CommanderError } from "commander";
import type { InputError } from "../generator/base/errors.js";
import { packageVersion } from "../generator/package/manifest.js";
import * as run from "./commands/run.js";
import { exitStatus } from "./common/exit-status.js";
import { complain } from "./common/terminal.js";

async function registerOthers(program: Command): Promise<void> {
  const commands = await Promise.all([
    import("./commands/report.js"),
    import("./commands/probe.js"),
    import("./commands/install.js"),
    import("./commands/doctor.js"),
    import("./commands/generate.js"),
    import("./commands/build.js"),
    import("./commands/coverage.js"),
    import("./commands/explain.js"),
    import("./commands/diff.js"),
  ]);
  for (const command of commands) command.register(program);

  // A reader such as `head` may stop early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    complain(`standard output: ${error.message}`);
    process.exit(exitStatus.badInput);
  });
}

/** By name, as the bundle has a copy of the class of its own. */
const isInputError = (error: unknown): error is InputError => error instanceof Error && error.name === "InputError";

async function main(): Promise<void> {
  const program = new Command("vkfd")
    .description("Generates and runs a Vulkan layer that validates file-descriptor import and export.")
    .version(packageVersion)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText("after", "\nExample:\n  vkfd run -- ./my-program");
  run.register(program);
  if (process.argv[2] !== "run") await registerOthers(program);

  try {
    await program.parseAsync();
  } catch (error) {
    if (isInputError(error)) complain(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? exitStatus.clean : exitStatus.badInput;
  }
}

void main();
