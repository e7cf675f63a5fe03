/** Children of `vkfd run` that are not built like the machine's own programs. */
import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { describe, expect, test, vi } from "vitest";
import { add32BitLayer } from "../../cli/build/32-bit.js";
import { copyLayer } from "../../cli/build/layer-files.js";
import { filesBelow } from "../../cli/build/stamp.js";
import { unpack, unpackTree } from "../rigs/debian.js";
import { built, cli, defaultLayer, root } from "../support/paths.js";
import { runOnRig, type RunOptions, vkfd } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const program = join(root, "test/clients/portable/closes-after-import.cpp");
const driverSources = filesBelow(join(root, "test/driver")).filter((path) => path.endsWith(".cpp"));

function run(context, command: string[], { layer = defaultLayer, ...options }: RunOptions = {}) {
  // In a shared folder, the guest's directory offsets are too large for a 32-bit loader.
  const copy = 'folder=$(mktemp -d -p /dev/shm) && cp -r "$layer/." "$folder" && layer=$folder';
  const script = `layer=$1; shift; ${options.rig ? copy : ":"}; exec node "$0" run --layer "$layer" -- "$@"`;
  return runOnRig(context, ["sh", "-c", script, cli, layer, ...command], options);
}

const compile = (cwd: string, ...args: string[]) => execa("g++", ["-std=c++20", "-g", "-w", ...args], { cwd });

/** The program and the test driver, for another platform. */
async function buildFor(flags: string[], loader: string, libraries: string[] = []) {
  const cwd = scratch({
    "driver.json": JSON.stringify({
      file_format_version: "1.0.0",
      ICD: { library_path: "./driver.so", api_version: "1.2.0" },
    }),
  });
  await compile(cwd, ...flags, "-shared", "-fPIC", ...driverSources, ...libraries, "-o", "driver.so");
  await compile(cwd, ...flags, program, loader, ...libraries, "-o", "program");
  return {
    path: join(cwd, "program"),
    env: { VK_DRIVER_FILES: join(cwd, "driver.json"), VK_ICD_FILENAMES: join(cwd, "driver.json") },
  };
}

async function expectChecked(context, command: string[], options: RunOptions) {
  expect(await run(context, command, options)).toMatchObject({
    exitCode: 0,
    stderr: expect.stringMatching(/^vkfd: no findings\nvkfd: saw 1 process .*; 1 export, 1 import \(.*\)\n$/),
  });
  expect(await run(context, [...command, "faulty"], options)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/VKFD-fd-used-after-import[^]*main.*closes-after-import\.cpp:\d+/),
  });
}

test("a child with ASAN_OPTIONS of its own starts", async (context) => {
  const cwd = scratch({ "main.cpp": "int main() { return 7; }" });
  await compile(cwd, "-fsanitize=address", "main.cpp");
  const { exitCode, stderr } = await run(context, ["env", "ASAN_OPTIONS=detect_leaks=0", join(cwd, "a.out")]);
  expect([exitCode, stderr]).toEqual([7, expect.not.stringContaining("ASan")]);
});

test("Debian 11's glibc 2.31 and loader 1.2.162 load the layer and the preload library", async (context) => {
  need(context, "slow");
  const tree = await unpackTree("bullseye", ["libvulkan1", "libstdc++-10-dev"]);
  const inTree = (...paths: string[]) => paths.map((path) => join(tree, path));
  const libraries = inTree("lib/x86_64-linux-gnu", "usr/lib/x86_64-linux-gnu");
  const { path, env } = await buildFor(
    [
      "-nostdinc++",
      ...inTree("usr/include/c++/10", "usr/include/x86_64-linux-gnu/c++/10").map((folder) => `-isystem${folder}`),
      `--sysroot=${tree}`,
      "-idirafter/usr/include",
      ...libraries.flatMap((folder) => [`-B${folder}`, `-Wl,-rpath,${folder}`]),
      `-Wl,--disable-new-dtags,--dynamic-linker,${join(libraries[0], "ld-2.31.so")}`,
      // The tree's own linker scripts lead through absolute links.
      "-nodefaultlibs",
    ],
    join(libraries[1], "libvulkan.so.1"),
    [
      ...["libstdc++.so.6", "libc_nonshared.a"].map((name) => join(libraries[1], name)),
      ...["libgcc_s.so.1", "libpthread.so.0", "libc.so.6", "ld-2.31.so"].map((name) => join(libraries[0], name)),
    ],
  );
  await expectChecked(context, [path], { env });
});

// In the guest, as not every kernel runs 32-bit programs.
describe("a 32-bit child", () => {
  let building: ReturnType<typeof buildFor> | undefined;
  async function build32Bit(context) {
    need(context, "slow");
    const folder = join(await unpack("bookworm", "libvulkan1:i386"), "usr/lib/i386-linux-gnu");
    // With 64-bit times, glibc's functions have other names.
    const flags = ["-m32", "-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64", `-Wl,-rpath,${folder}`];
    return (building ??= buildFor(flags, join(folder, "libvulkan.so.1")));
  }

  test("starts without complaint where no layer was built for it, and the run says that it went unchecked", async (context) => {
    const { path, env } = await build32Bit(context);
    const { exitCode, stderr } = await run(context, [path, "faulty"], { env, rig: "guestTestDriver" });
    expect([exitCode, ...stderr.trimEnd().split("\n")]).toEqual([
      3,
      expect.stringMatching(/^vkfd: notice: 32-bit programs are not checked, .*\(in 1 process: program\)$/),
      expect.stringContaining("nothing was checked"),
    ]);
  });

  test("is checked by a layer built with --32-bit", async (context) => {
    const { path, env } = await build32Bit(context);
    // As `vkfd build --32-bit`, without building the 64-bit layer once more.
    const out = built("32-bit");
    await vkfd(["generate", "--out", out]);
    copyLayer(defaultLayer, join(out, "layer"));
    vi.stubEnv("CXX", "g++");
    await add32BitLayer({}, out);
    await expectChecked(context, [path], { env, rig: "guestTestDriver", layer: join(out, "layer") });
  });
});

/** Debian has musl's headers but no C++ library for it, so libstdc++'s are made to do without glibc. */
const withoutGlibc = `#include <locale.h>
#define __GLIBC_PREREQ(major, minor) 0
#include <bits/c++config.h>
#undef __GLIBC_PREREQ
#undef _GLIBCXX_USE_PTHREAD_COND_CLOCKWAIT
#undef _GLIBCXX_USE_PTHREAD_MUTEX_CLOCKLOCK
#undef _GLIBCXX_USE_PTHREAD_RWLOCK_CLOCKLOCK
#define __locale_t locale_t
enum { _ISupper, _ISlower, _ISalpha, _ISdigit, _ISxdigit, _ISspace, _ISprint, _IScntrl, _ISpunct, _ISblank };
`;

test("the runtime compiles against musl, and its preload library works there", async (context) => {
  need(context, "slow");
  const out = join(root, "out");
  const sources = filesBelow(join(out, "runtime")).filter((path) => /(?<!preload\/\w+|old_glibc)\.cpp$/.test(path));
  const cwd = scratch({
    "without-glibc.h": withoutGlibc,
    "layer.cpp": sources.map((path) => `#include "${path}"\n`).join(""),
    "main.c": `#include <dlfcn.h>
#include <unistd.h>
int main(void) { return !dlsym(RTLD_DEFAULT, "vkfd_preload_attach_1") || close(dup(1)); }`,
  });
  for (const folder of ["linux", "asm-generic", "x86_64-linux-gnu/asm", "vulkan", "vk_video"])
    symlinkSync(join("/usr/include", folder), join(cwd, basename(folder)));
  const { stdout: version } = await execa("g++", ["-dumpversion"]);
  const { stdout: builtIn } = await execa("g++", ["-print-file-name=include"]);
  const headers = [`c++/${version}`, `x86_64-linux-gnu/c++/${version}`, "x86_64-linux-musl"].map((folder) =>
    join("/usr/include", folder),
  );
  const flags = [
    "-nostdinc",
    ...[...headers, builtIn, "."].map((folder) => `-isystem${folder}`),
    "-includewithout-glibc.h",
    `-I${out}`,
    `-I${out}/runtime`,
  ];

  await compile(cwd, ...flags, "-fsyntax-only", "layer.cpp", join(out, "runtime/os/old_glibc.cpp"));
  await compile(cwd, ...flags, "-fno-exceptions", "-fPIC", "-c", join(out, "runtime/preload/preload.cpp"));
  const inFolder = execa({ cwd });
  await inFolder`musl-gcc -shared -Wl,-z,defs preload.o -o preload.so`;
  await inFolder`musl-gcc main.c`;
  expect(await inFolder({ env: { LD_PRELOAD: "./preload.so" } })`./a.out`).toMatchObject({ exitCode: 0, stderr: "" });
});
