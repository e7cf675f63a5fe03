/** Builds the layer a second time, for the 32-bit children of a 64-bit system. It takes the stand-in's place. */
import { join } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import type { ProjectOptions } from "../common/options.js";
import { note, warn } from "../common/terminal.js";
import { buildWithCMake } from "./cmake.js";
import { headersFolder } from "./inputs.js";
import { copyLayer } from "./layer-files.js";

/** `out` holds the generated project, and the 64-bit layer under layer/. */
export async function add32BitLayer(options: ProjectOptions, out: string): Promise<void> {
  const build = join(out, "build-32");
  const definitions = {
    VKFD_VULKAN_INCLUDE_DIR: headersFolder(options),
    VKFD_SECOND_WORD_SIZE: "ON",
    // First: when CMake probes the word size, it drops a -Werror along with the flag that follows it.
    CMAKE_CXX_FLAGS: `-m32 ${process.env.CXXFLAGS ?? ""}`,
  };
  await buildWithCMake({ source: out, build, what: "the 32-bit layer", definitions });
  copyLayer(join(build, "layer"), join(out, "layer"));
}

/** For when nobody asked for it, and so its failure must not stop a run. */
export async function try32BitLayer(options: ProjectOptions, out: string): Promise<void> {
  note("a 32-bit toolchain is installed, so 32-bit programs get a layer too; --no-32-bit saves the time");
  try {
    await add32BitLayer(options, out);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${error.message}; 32-bit programs will run unchecked`);
  }
}
