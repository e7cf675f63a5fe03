/** The two checks with which `npm run lint` keeps imports and includes running one way. */
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { faultyIncludes } from "../../scripts/includes/floors.js";
import { root } from "../support/paths.js";
import { scratch } from "../support/world.js";

const tool = (name: string, args: string[], cwd: string) =>
  execa(join(root, "node_modules/.bin", name), args, { cwd, reject: false, all: true });

describe("includes", () => {
  /** Each chain is a file, what it includes, what that includes, and so on. */
  function faults(...chains: string[]) {
    const files = new Map<string, string>();
    for (const chain of chains.map((text) => text.split(" "))) {
      chain.forEach((path, index) => {
        const include = index + 1 < chain.length ? `#include "${chain[index + 1]}"\n` : "";
        files.set(path, (files.get(path) ?? "#include <vector>\n") + include);
      });
    }
    return faultyIncludes(files);
  }

  test("those that run down pass", () => {
    const down = "entry/a.h hooks/x/a.h facts/a.h checking/a.h model/a.h report/a.h settings/a.h os/a.h base/a.h";
    expect(
      faults(down, "hooks/b.h generated/checks.h", "base/a.h generated/api.h", "preload/a.cpp os/observer.h"),
    ).toEqual([]);
  });

  test.for([
    ["model/sync/a.h checking/a.h", "model/sync/a.h: the include of checking/a.h runs up"],
    ["facts/a.h generated/checks.h", "facts/a.h: the include of generated/checks.h runs up"],
    ["model/a.h generated/hooks.h", "model/a.h: the include of generated/hooks.h runs up"],
    ["os/a.h generated/b.h model/a.h", "os/a.h: the include of generated/b.h runs up"],
    ["preload/a.cpp base/a.h", "preload/a.cpp: the include of base/a.h is out of the preload library's reach"],
    ["attic/a.h base/a.h", "attic/a.h: the include of base/a.h has an end that stands on no floor"],
    ["os/a.h os/b.h os/a.h", "a circle: os/a.h -> os/b.h -> os/a.h"],
    ["report/a.h settings/a.h report/b.h", "a circle: report -> settings -> report"],
  ])("%s", ([chain, fault]) => {
    expect(faults(chain)).toEqual([fault]);
  });

  test("another spelling does not get past the command", async () => {
    const project = scratch({
      "runtime/base/a.h": '#include "../os/a.h"\n#  include <os/a.h>\n',
      "runtime/os/a.h": "",
      "generated/api.h": "",
    });
    const { exitCode, all } = await tool("tsx", ["scripts/includes/main.ts", project], root);
    expect([exitCode, all.split("\n")]).toEqual([
      1,
      [expect.stringContaining("../os/a.h names no file"), "base/a.h: the include of os/a.h runs up"],
    ]);
  });
});

test("imports that run up or in a circle fail, also those of types, and those that run down do not", async () => {
  const importing = (path: string) => `import type { T } from "${path}";\nexport type U = T;\n`;
  const cwd = scratch({
    "registry/a.ts": importing("../generator/base/a.js"),
    "generator/base/a.ts": "export type T = 1;",
    "generator/read/a.ts": importing("../lower/a.js"),
    "generator/lower/a.ts": importing("../base/a.js"),
    "generator/index.ts": importing("../cli/a.js"),
    "cli/a.ts": importing("./b.js"),
    "cli/b.ts": importing("./a.js"),
  });
  const args = ["--config", join(root, ".dependency-cruiser.js"), "cli", "generator", "registry"];
  const { exitCode, all } = await tool("depcruise", args, cwd);
  expect(exitCode, all).toBeGreaterThan(0);
  expect(all.match(/[\w-]+: \S+\.ts/g)?.sort()).toEqual([
    "runs-in-a-circle: cli/a.ts",
    "runs-up: generator/index.ts",
    "runs-up: generator/read/a.ts",
    "runs-up: registry/a.ts",
  ]);
});
