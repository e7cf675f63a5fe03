/** Runs the commands and the code that the manual shows. */
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseSuppressions } from "../../cli/report/suppressions.js";
import { built, client, defaultLayer, root } from "../support/paths.js";
import { runOnRig, vkfd } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const blocks = (page: string, language: string) =>
  readFileSync(join(root, "docs", page), "utf8").match(new RegExp(`(?<=^\`\`\`${language}\n)[^]*?(?=^\`\`\`)`, "gm")) ??
  [];

/** A project that has vkfd on its PATH, and a test with one fault. */
function project() {
  const cwd = scratch({ "known.txt": blocks("formats.md", "text")[0] });
  writeFileSync(join(cwd, "my-test"), `#!/bin/sh\nexec '${client}' callback\n`, { mode: 0o755 });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/vkfd"));
  // A layer that is already built spares the suite a build. test/package tries the cache.
  const withLayer = `[ "$1" = run ] && shift && set -- run --layer '${defaultLayer}' "$@"`;
  writeFileSync(join(cwd, "vkfd"), `#!/bin/sh\n${withLayer}\nexec '${join(root, "bin/vkfd")}' "$@"\n`, { mode: 0o755 });
  return { cwd, env: { PATH: `${cwd}:${process.env.PATH}`, XDG_CACHE_HOME: built("cache") } };
}

test("pipelines.md", async (context) => {
  need(context, "slow");
  const options = project();
  expect(blocks("pipelines.md", "sh")).toHaveLength(4);
  for (const script of blocks("pipelines.md", "sh")) {
    const { exitCode, stdout, stderr } = await runOnRig(context, ["sh", "-c", script], options);
    expect([exitCode, stdout + stderr]).toEqual([1, expect.stringMatching(/vkfd: \d+ errors?, 0 warnings/)]);
  }
  for (const name of ["vkfd.xml", "vkfd.sarif"])
    expect(readFileSync(join(options.cwd, name), "utf8")).toContain("00671");
});

test("building.md", async (context) => {
  need(context, "slow");
  const options = project();
  const { exitCode, stderr } = await runOnRig(context, ["sh", "-ec", blocks("building.md", "sh")[0]], options);
  expect(exitCode, stderr).toBe(0);
  expect(existsSync(join(options.cwd, "prefix/share/vulkan/explicit_layer.d/VkLayer_vkfd_interop.json"))).toBe(true);
  const library = await runOnRig(
    context,
    ["node", "--input-type=module", "--eval", blocks("building.md", "js")[0]],
    options,
  );
  expect(library.stdout).toMatch(/^\d+ files, 0 warnings, \d+ rules/);
});

test("writing-rules.md and formats.md", async () => {
  const cwd = scratch({ "rules.ts": blocks("writing-rules.md", "ts")[0] });
  expect((await vkfd(["explain", "ACME-small-imports", "--rules", "rules.ts"], { cwd })).stdout).toContain(
    "Fix: Split the buffer.",
  );
  expect(parseSuppressions({ path: "", text: blocks("formats.md", "text")[0] })).toHaveLength(3);
});

test("every link within the project leads somewhere", () => {
  const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  const pages = ["README.md", ...manual.map((page) => `docs/${page}`)];
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) =>
      join(root, dirname(page), target),
    ),
  );
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});
