/** The command of `vkfd run` has what it would have had from the caller. */
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { cli, defaultLayer, root } from "../support/paths.js";
import { scratch } from "../support/world.js";

const launcher = join(root, "bin/vkfd");
const through = (...start: string[]) => [...start, "run", "--layer", defaultLayer, "--"];
const [launched, byNode] = [through(launcher), through("node", cli)];

async function output(script: string, wrapper: string[], env = {}) {
  const cwd = scratch({ file: "" });
  return (await execa("bash", ["-c", script, "bash", ...wrapper], { cwd, env, reject: false })).stdout;
}

/** But for the channel, which is vkfd's own. */
const descriptorsIn = (listing: string) =>
  [...listing.matchAll(/ (\d+) -> (anon_inode:.*|\w+:|\/proc|.*)/g)]
    .map(([, fd, target]) => `${fd} ${target.replace(/.*\/file$/, "file")}`)
    .filter((entry) => !entry.endsWith(".channel"));

describe.concurrent("descriptors", () => {
  test.for([
    ["none", ""],
    ["files, with gaps", "3<file 7>>file 40<file"],
    ["a run of numbers past 15", "15<file 16<file 17<file"],
    ["the numbers that shells and vkfd like", "10<file 56<file 57<file 255<file"],
    ["a pipe, and a copy of a stream", "4< <(true) 5>&1"],
    ["a device", "3>/dev/null 9</dev/null"],
    ["both ends of a pipe", "3< <(true) 4>/proc/self/fd/3"],
  ])("%s", async ([, redirections]) => {
    const list = async (wrapper: string[]) =>
      descriptorsIn(await output(`"$@" ls -l /proc/self/fd ${redirections}`, wrapper));
    const bare = await list([]);
    expect(bare).toContain("1 socket:");
    expect([await list(launched), await list(byNode)]).toEqual([bare, bare]);
  });

  test("those that look like Node's own", async () => {
    const cwd = scratch({
      "main.cpp": `#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>
int main(int, char** argv) {
    int ends[2];
    if (epoll_create1(0) >= 0 && pipe(ends) == 0 && eventfd(0, EFD_NONBLOCK) >= 0) execvp(argv[1], argv + 1);
}`,
    });
    await execa("g++", ["main.cpp"], { cwd });
    const list = async (wrapper: string[]) =>
      descriptorsIn(await output('"$@" ls -l /proc/self/fd', [join(cwd, "a.out"), ...wrapper]));
    const bare = await list([]);
    expect(bare.join()).toMatch(/eventpoll.*pipe.*pipe.*eventfd/);
    expect(await list(launched)).toEqual(bare);
  });

  test("on a terminal, the caller's copy of it and none of Node's", async () => {
    const list = async (wrapper: string[]) => {
      const line = `${wrapper.map((word) => `'${word}'`).join(" ")} ls -l /proc/self/fd 5>&1 20>&1`;
      return (
        await execa("script", ["--quiet", "--command", line, "/dev/null"], { env: { SHELL: "bash" } })
      ).stdout.match(/\d+(?= -> \/dev\/)/g);
    };
    const bare = await list([]);
    expect(bare).toContain("20");
    expect([await list(launched), await list(byNode)]).toEqual([bare, bare]);
  });
});

describe.concurrent("limits, signals and variables", () => {
  const limits = 'grep "open files" /proc/self/limits';

  test.for([
    ["from the launcher's record", `ulimit -S -n 100; exec "$@" ${limits}`, launched],
    ["from the launcher, as Node runs it", `ulimit -S -n 100; "$@" ${limits}; true`, through("node", launcher)],
    ["from the parent", `ulimit -S -n 100; "$@" ${limits}; true`, byNode],
    ["both lowered on the way", `ulimit -S -n 50; (ulimit -n 100; exec "$@" ${limits}); true`, byNode],
  ] as const)("the limit on open files: %s", async ([, script, wrapper]) => {
    const bare = await output(script, []);
    expect(bare).toMatch(/files +100 /);
    expect(await output(script, [...wrapper])).toBe(bare);
  });

  test.for(["sh", "bash"])("ignored signals stay ignored, and no others, when %s runs the launcher", async (shell) => {
    const script = `trap '' HUP PIPE USR2; "$@" grep SigIgn /proc/self/status`;
    expect(await output(script, through(shell, launcher))).toBe(await output(script, []));
  });

  test("variables that a shell cannot name arrive whole, and none of vkfd's for carrying them", async () => {
    const env = { "a.b": "${HOME} 'x'\n\\", "-it's \\": "", "BASH_FUNC_f%%": "() {  :\n}" };
    const command = join(scratch(), "a=b");
    copyFileSync("/usr/bin/env", command);
    const printed = await output(`ulimit -S -n 100; "$@" --null`, [...launched, command], env);
    expect(printed.split("\0")).toEqual(expect.arrayContaining(Object.entries(env).map((entry) => entry.join("="))));
    expect(printed).not.toMatch(/VKFD_(CALLER|VARIABLE)/);
  });

  test("a large environment is no obstacle", async () => {
    const env = { A: "a".repeat(100_000), B: "b".repeat(100_000) };
    expect(await output(`ulimit -S -n 100; exec "$@" sh -c 'ulimit -S -n; echo \${#B}'`, launched, env)).toBe(
      "100\n100000",
    );
  });

  test.for([
    ["absent", "no such command"],
    ["./file", "permission denied"],
  ])("a command that cannot run is named: %s", async ([command, cause]) => {
    expect(await output(`ulimit -S -n 100; "$@" ${command} 2>&1; echo $?`, launched)).toBe(
      `vkfd: error: ${command}: cannot run it: ${cause}\n2`,
    );
  });
});
