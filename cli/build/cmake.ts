import { existsSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { InputError } from "../../generator/base/errors.js";
import { readText } from "../common/files.js";
import { toolchain } from "./inputs.js";
import { replaceFiles } from "../common/output.js";
import { withProgress } from "../common/terminal.js";

export interface CMakeBuild {
  readonly source: string;
  readonly build: string;
  /** "the layer" */
  readonly what: string;
  readonly definitions: Readonly<Record<string, string>>;
}

async function cmake(what: string, args: readonly string[]): Promise<void> {
  const result = await execa("cmake", args, { all: true, reject: false, stdin: "ignore" });
  if (result.code === "ENOENT") throw new InputError(`cmake is not installed, and ${what} cannot be built without it`);
  if (!result.failed) return;
  if (/No CMAKE_CXX_COMPILER|Could not find (the )?compiler|CMAKE_MAKE_PROGRAM is not set/.test(result.all)) {
    throw new InputError(
      `${what} cannot be built: make or the C++ compiler is missing; install make and g++, or set CXX`,
    );
  }
  process.stderr.write(`${result.all}\n`);
  throw new InputError(`${what} did not build; the cause is above`);
}

export async function buildWithCMake({ source, build, what, definitions }: CMakeBuild): Promise<void> {
  // CMake would keep its first compiler without a word, and refuses a tree that has moved.
  const stamp = {
    path: join(build, "vkfd-toolchain.json"),
    content: JSON.stringify([resolve(source), ...toolchain()]),
  };
  if (existsSync(stamp.path) && readText(stamp.path) !== stamp.content) {
    for (const name of ["CMakeCache.txt", "CMakeFiles"]) rmSync(join(build, name), { recursive: true, force: true });
  }
  replaceFiles([stamp]);

  const flags = Object.entries(definitions).map(([name, value]) => `-D${name}=${value}`);
  await withProgress(`compiling ${what}`, async () => {
    await cmake(what, ["-S", resolve(source), "-B", resolve(build), ...flags]);
    await cmake(what, ["--build", resolve(build), "--parallel", String(availableParallelism())]);
  });
}
