/** The package as its users get it, outside the checkout. */
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { edit } from "../support/layers.js";
import { client, root } from "../support/paths.js";
import { environmentOf, layerName, runOnRig } from "../support/run.js";
import { need, scratch } from "../support/world.js";

/** A repository of the working tree as it is now, so that the test sees changes that are not committed yet. */
async function repository() {
  const folder = scratch();
  const { stdout } = await execa("git", ["ls-files", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
    lines: true,
  });
  for (const path of stdout.filter((each) => existsSync(join(root, each))))
    cpSync(join(root, path), join(folder, path));
  const git = execa({ cwd: folder });
  await git`git init --quiet`;
  await git`git add --all`;
  await git`git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet --message test`;
  return `git+file://${folder}`;
}

async function tarball() {
  const cwd = scratch();
  await execa("npm", ["pack", "--ignore-scripts", root], { cwd });
  return join(cwd, readdirSync(cwd)[0]);
}

const stamps = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => [
    path,
    statSync(join(folder, path)).mtimeMs,
  ]);

test.for(Object.entries({ "npm pack": tarball, "a git URL": repository }))(
  "installed from %s",
  async ([, source], context) => {
    need(context, "slow");
    const cwd = join(scratch({ "my project/package.json": '{ "private": true, "type": "module" }' }), "my project");
    await execa("npm", ["install", "--prefer-offline", "--no-audit", await source()], { cwd });
    const before = stamps(join(cwd, "node_modules/vkfd"));

    // Two first uses at once, as under `ctest -j`.
    const env = { ...environmentOf(context, "lavapipe"), XDG_CACHE_HOME: join(cwd, "cache, é") };
    const run = (...args: string[]) =>
      execa("npx", ["vkfd", "run", "--no-32-bit", "--", client, ...args], { cwd, env, reject: false });
    const [clean, faulty] = await Promise.all([run("correct"), run("VKFD-fd-used-after-import: closed", "faulty")]);
    expect([clean.exitCode, faulty.exitCode], clean.stderr).toEqual([0, 1]);
    expect((clean.stderr + faulty.stderr).match(/compiling the layer/g)).toHaveLength(1);
    expect((await run("correct")).stderr).toMatch(/^vkfd: no findings\nvkfd: saw 1 process.*$/);
    // npx is Node too, and has raised the limit before vkfd starts.
    const limited = "ulimit -S -n 300; npx vkfd run --no-32-bit -- sh -c 'ulimit -S -n'; true";
    expect((await execa("sh", ["-c", limited], { cwd, env })).stdout).toBe("300");

    writeFileSync(
      join(cwd, "use.ts"),
      'import { generate, InputError, type Generated } from "vkfd";\n' +
        'export const attempt = (): Generated => generate({ vkXml: "", validUsageJson: "" });\n' +
        "try { attempt(); } catch (error) { if (error instanceof InputError) console.log(error.message); }",
    );
    await execa(join(root, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "use.ts"], { cwd });
    expect((await execa("node", ["use.js"], { cwd })).stdout).toBe("vk.xml: is empty");
    expect(stamps(join(cwd, "node_modules/vkfd"))).toEqual(before);
  },
);

test("the CMake example generates the layer as a build step, again only when an input changes, and installs it", async (context) => {
  need(context, "slow");
  const cwd = scratch();
  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  const inFolder = execa({ cwd, all: true });
  const build = async () => (await inFolder`cmake --build build --parallel 2`).all;
  await inFolder`cmake -S examples/cmake-build-step -B build -DVKFD=${join(root, "bin/vkfd")}`;
  expect(await build()).toContain("vkfd: generated");
  expect(await build()).not.toMatch(/vkfd: generated|Building CXX/);

  const rules = join(cwd, "examples/team-rules.ts");
  writeFileSync(rules, edit(readFileSync(rules, "utf8"), "Import it once", "Import it just once"));
  expect((await build()).match(/Building CXX object .*/g)).toEqual([expect.stringContaining("checks.cpp")]);

  const tested = await runOnRig(context, ["ctest", "--test-dir", "build", "--output-on-failure"], { cwd });
  expect([tested.exitCode, tested.stdout]).toEqual([
    8,
    expect.stringContaining("error: VUID-VkMemoryGetFdInfoKHR-handleType-00671"),
  ]);

  await inFolder`cmake --install build/vkfd-build --prefix ${join(cwd, "prefix")}`;
  const env = { XDG_DATA_DIRS: join(cwd, "prefix/share"), VK_INSTANCE_LAYERS: layerName };
  expect((await runOnRig(context, [client, "no callback"], { env })).stderr).toContain("00671");
});
