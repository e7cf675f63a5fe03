#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError } from "../generator/base/errors.js";
import * as build from "./commands/build.js";
import * as coverage from "./commands/coverage.js";
import * as diff from "./commands/diff.js";
import * as doctor from "./commands/doctor.js";
import * as explain from "./commands/explain.js";
import * as generate from "./commands/generate.js";
import * as install from "./commands/install.js";
import * as probe from "./commands/probe.js";
import * as report from "./commands/report.js";
import * as run from "./commands/run.js";
import { exitStatus } from "./common/exit-status.js";
import { packageVersion } from "../generator/package/manifest.js";
import { complain } from "./common/terminal.js";

const program = new Command("vkfd")
  .description("Generates and runs a Vulkan layer that validates file-descriptor import and export.")
  .version(packageVersion)
  .enablePositionalOptions()
  .exitOverride()
  .addHelpText("after", "\nExample:\n  vkfd run -- ./my-program");

// Commands load what is heavy only when they run.
for (const command of [run, report, probe, install, doctor, generate, build, coverage, explain, diff])
  command.register(program);

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  complain(`standard output: ${error.message}`);
  process.exit(exitStatus.badInput);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) complain(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? exitStatus.clean : exitStatus.badInput;
}
