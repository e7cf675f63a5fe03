import { tmpdir } from "node:os";
import { execa } from "execa";
import { built } from "./paths.js";

/**
 * Variables for the many layers that tests build. Optimizing them would prove nothing that the default layer does not,
 * and several are the same sources in another scratch folder, which ccache compiles once. Unoptimized, Clang takes less
 * than half of GCC's time.
 */
export async function cheapBuilds(clang?: string): Promise<Record<string, string>> {
  const { failed: lacksCcache } = await execa("ccache", ["--version"], { reject: false });
  const staysAsItIs = lacksCcache || process.env.CMAKE_CXX_COMPILER_LAUNCHER !== undefined;
  const caching = {
    CMAKE_CXX_COMPILER_LAUNCHER: "ccache",
    CCACHE_DIR: built("ccache"),
    CCACHE_MAXSIZE: "500M",
    CCACHE_BASEDIR: tmpdir(),
    CCACHE_NOHASHDIR: "true",
  };
  return { CMAKE_BUILD_TYPE: "None", CXX: process.env.CXX ?? clang ?? "c++", ...(!staysAsItIs && caching) };
}
