/** generate, build, coverage, explain and diff, run as a user would, on the real registry. */
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { edit, editRules, systemRegistry } from "../support/layers.js";
import { root } from "../support/paths.js";
import { vkfd } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const real = systemRegistry();
const notExportable = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";

function snapshot(folder: string, read: (path: string) => unknown = (path) => readFileSync(path, "utf8")) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, read(join(folder, path))]));
}

async function generateAnew(...args: string[]) {
  const out = join(scratch(), "out put é");
  const { exitCode, stderr } = await vkfd(["generate", "--out", out, ...args]);
  expect(exitCode, stderr).toBe(0);
  return out;
}

let usualOutput: Promise<string> | undefined;

/** A copy of the usual output, which is generated once. */
async function generated() {
  const out = join(scratch(), "out put é");
  cpSync(await (usualOutput ??= generateAnew()), out, { recursive: true });
  return out;
}

function editedFolder() {
  const json = editRules(real["validusage.json"], "VkMemoryGetFdInfoKHR", (rules) => [
    ...rules
      .filter(({ vuid }) => !vuid.endsWith("sType-sType"))
      .map(({ vuid, text }) => ({
        vuid: vuid.replace("00672", "77777"),
        text: text.replace("included in", "listed in"),
      })),
    { vuid: "VUID-VkMemoryGetFdInfoKHR-memory-88888", text: "a new rule" },
  ]);
  const elsewhere = editRules(json, "VkSamplerCreateInfo", (rules) => [
    ...rules,
    { vuid: "VUID-VkSamplerCreateInfo-pNext-66666", text: "no DRM format modifier" },
    { vuid: "VUID-VkSamplerCreateInfo-pNext-55555", text: "no VkExternalMemoryImageCreateInfo on QNX" },
  ]);
  return scratch({ ...real, "validusage.json": elsewhere });
}

describe.concurrent("generate", () => {
  test("the command and the library agree, and the output names no path", async () => {
    const { ".vkfd-files": inventory, ...files } = snapshot(await generated());
    const library = generate({ vkXml: real["vk.xml"], validUsageJson: real["validusage.json"] });
    expect(files).toEqual(Object.fromEntries(library.files.map(({ path, text }) => [path, text])));
    expect(inventory).toContain("generated/checks.cpp\n");
    expect(library.warnings).toEqual([]);
    expect(library.files.filter(({ text }) => text.includes(root))).toEqual([]);
    expect(files["generated/messages.h"]).toContain("CC-BY-4.0");
  });

  test("the runtime and the templates name no VUID", () => {
    const sources = { ...snapshot(join(root, "layer-cpp")), ...snapshot(join(root, "templates")) };
    expect(Object.keys(sources).filter((path) => /VUID-|VKFD-[a-z]/.test(sources[path]))).toEqual([]);
  });

  test("an unchanged run rewrites no file", async () => {
    const out = await generated();
    const stamps = () => snapshot(out, (path) => [statSync(path).ino, statSync(path).mtimeMs]);
    const before = stamps();
    expect((await vkfd(["generate", "--out", out])).stderr).toContain(": 0 of");
    expect(stamps()).toEqual(before);
  });

  test("--check fails on changed, missing and left-over output, and writes nothing", async () => {
    const out = await generated();
    expect((await vkfd(["generate", "--check", "--out", out])).exitCode).toBe(0);
    appendFileSync(join(out, "generated/api.h"), "\n");
    rmSync(join(out, "CMakeLists.txt"));
    writeFileSync(join(out, "generated/stale.cpp"), "");
    const before = snapshot(out);
    const { exitCode, stdout } = await vkfd(["generate", "--check", "--out", "."], { cwd: out });
    expect([exitCode, stdout]).toEqual([
      1,
      "missing: CMakeLists.txt\nchanged: generated/api.h\nleft over: generated/stale.cpp",
    ]);
    expect(snapshot(out)).toEqual(before);
  });

  test("it removes what an earlier run wrote and no longer does, and nothing else", async () => {
    const out = await generated();
    for (const path of ["generated/old.cpp", "generated/mine.cpp", "../outside"]) writeFileSync(join(out, path), "");
    appendFileSync(join(out, ".vkfd-files"), "generated/old.cpp\n../outside\n");
    await vkfd(["generate", "--out", out]);
    expect(
      ["generated/old.cpp", "generated/mine.cpp", "../outside"].map((path) => existsSync(join(out, path))),
    ).toEqual([false, true, true]);
  });

  test("it does not overwrite a file of the user's", async () => {
    const out = scratch({ "CMakeLists.txt": "mine" });
    expect(await vkfd(["generate", "--out", out])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("was not written by vkfd"),
    });
    expect(snapshot(out)).toEqual({ "CMakeLists.txt": "mine" });
  });

  test("a registry as editors save it gives the same output", async () => {
    const windows = (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const saved = scratch({
      "ré gistry/vk.xml": Buffer.from(windows(real["vk.xml"]), "utf16le"),
      "ré gistry/validusage.json": windows(real["validusage.json"]),
    });
    expect(snapshot(await generateAnew("--registry", join(saved, "ré gistry")))).toEqual(snapshot(await generated()));
  });

  test("new, renumbered and reworded rules warn, and fail under --strict", async () => {
    const [registry, out] = [editedFolder(), join(scratch(), "out")];
    const strict = await vkfd(["generate", "--registry", registry, "--out", out, "--strict"]);
    expect([strict.exitCode, existsSync(out)]).toEqual([1, false]);
    const { exitCode, stderr } = await vkfd(["generate", "--registry", registry, "--out", out]);
    expect(exitCode).toBe(0);
    expect(stderr).toContain(`${notExportable} is worded differently`);
    expect(stderr).toContain("memory-88888 is in scope, but no rule checks it");
    expect(stderr).toContain("pNext-66666 is in scope, but no rule checks it");
    expect(stderr).not.toContain("55555");
    expect(stderr).toContain("00672 is not in validusage.json");
  });

  test("bad input gives one line and exit 2, and leaves the last good output", async () => {
    const out = await generated();
    const before = snapshot(out);
    const otherHeaders = scratch({
      "vulkan/vulkan_core.h":
        "#define VK_HEADER_VERSION 1\n#define VK_HEADER_VERSION_COMPLETE VK_MAKE_API_VERSION(0, 1, 2, X)",
    });
    const withRegistry = (files) => ["generate", "--registry", scratch({ ...real, ...files })];
    for (const [args, message] of [
      [["generate", "--registry", "/no/such"], "/no/such/vk.xml: cannot read it: no such file or directory"],
      [withRegistry({ "vk.xml": real["vk.xml"].slice(0, 99_999) }), "vk.xml: is cut short"],
      [withRegistry({ "vk.xml": Buffer.from([0x3c, 0xe9, 0x3e]) }), "vk.xml: is not valid UTF-8"],
      [
        withRegistry({ "vk.xml": edit(real["vk.xml"], 'name="VK_KHR_external_fence_fd"', 'name="VK_gone"') }),
        "lacks VK_KHR_external_fence_fd",
      ],
      [withRegistry({ "validusage.json": "{\n" }), "validusage.json: is cut short or is not valid JSON"],
      [["generate", "--rules", "no\x1bsuch.ts"], "no\\x1bsuch.ts: cannot read it"],
      [["build", "--headers", otherHeaders], "vulkan_core.h: is version 1.2.1, but the registry is"],
    ] as const) {
      const { exitCode, stderr } = await vkfd([...args, "--out", out]);
      expect([exitCode, stderr.split("\n")]).toEqual([2, [expect.stringContaining(message)]]);
    }
    expect(snapshot(out)).toEqual(before);
  });

  test.for(["/dev/null/out", "/proc/vkfd"])("an output folder at %s is named in one line", async (out) => {
    const { exitCode, stderr } = await vkfd(["generate", "--out", out]);
    expect([exitCode, stderr.split("\n")]).toEqual([
      2,
      [expect.stringMatching(new RegExp(`^vkfd: error: ${out}.*: cannot `))],
    ]);
  });

  test("an editor's TypeScript accepts the example rule with the generated declarations, and not a slip in it", async () => {
    const example = readFileSync(join(root, "examples/team-rules.ts"), "utf8");
    const config = { extends: join(await generated(), "types/tsconfig.json"), include: ["*.ts"] };
    const cwd = scratch({
      "tsconfig.json": JSON.stringify(config),
      "good.ts": example,
      "slip.ts": edit(example, "info.semaphore", "info.fence"),
    });
    const { stdout } = await execa(join(root, "node_modules/.bin/tsc"), { cwd, reject: false });
    expect(stdout.split("\n")).toEqual([expect.stringMatching(/^slip\.ts.*Property 'fence' does not exist/)]);
  });
});

describe.concurrent("the other commands", () => {
  test("coverage has all 42 implicit rules and every explicit one of the descriptor structs and commands", async () => {
    const { rules } = JSON.parse((await vkfd(["coverage", "--json"])).stdout);
    const ofDescriptors = rules.filter(({ vuid }) => /Fd(Info|Properties)?KHR-/.test(vuid));
    const implicit = ofDescriptors.filter(({ vuid }) => !/\d{5}$/.test(vuid));
    expect(implicit).toHaveLength(42);
    expect(implicit.filter(({ status }) => status !== "checked")).toMatchObject([
      { vuid: "VUID-VkImportMemoryFdInfoKHR-sType-sType", status: "covered-by" },
    ]);
    expect(ofDescriptors.length).toBeGreaterThanOrEqual(74);
    expect(ofDescriptors.filter(({ status }) => status === "unchecked")).toEqual([]);
  });

  test.for([
    ["07307", "Fix: Add VK_SEMAPHORE_IMPORT_TEMPORARY_BIT to flags."],
    [notExportable.toLowerCase(), "require has(memory(info.memory).exportTypes, info.handleType)"],
    ["VKFD-fd-leaked", "Status: checked (warning)"],
    ["09862", "it must be supported for import"],
    ["01520", "Status: covered-by: VUID-VkImportMemoryFdInfoKHR-fd-00668"],
    ["VUID-vkCmdDraw-commandBuffer-recording", "Status: outside vkfd's scope"],
  ])("explain %s", async ([query, text]) => {
    expect(await vkfd(["explain", query])).toMatchObject({ exitCode: 0, stdout: expect.stringContaining(text) });
  });

  test("diff shows each kind of change, with the words marked", async () => {
    const { stdout } = await vkfd(["diff", scratch(real), editedFolder()]);
    expect(stdout.match(/^\w+ VUID.*/gm)?.sort()).toEqual([
      "added VUID-VkMemoryGetFdInfoKHR-memory-88888",
      "added VUID-VkSamplerCreateInfo-pNext-66666",
      "removed VUID-VkMemoryGetFdInfoKHR-sType-sType",
      "renumbered VUID-VkMemoryGetFdInfoKHR-handleType-00672 -> VUID-VkMemoryGetFdInfoKHR-handleType-77777",
      `reworded ${notExportable}`,
    ]);
    expect(stdout).toContain("must have been [-included-]{+listed+} in");
  });

  test("diff finds a meaning that moved under one id", async (context) => {
    const { stdout } = await vkfd(["diff", scratch(real), `${need(context, "trixie")}/share/vulkan/registry`]);
    expect(stdout).toContain("reworded VUID-vkGetMemoryFdPropertiesKHR-fd-00673");
  });

  test.for("generate build coverage explain diff run report probe install uninstall doctor".split(" "))(
    "%s --help has an example",
    async (name) => {
      expect(await vkfd([name, "--help"])).toMatchObject({
        exitCode: 0,
        stdout: expect.stringMatching(`Examples?:\n.*vkfd ${name}`),
      });
    },
  );

  test.for([[], ["nonsense"], ["generate", "--nonsense"], ["explain", "99999"], ["run"]])(
    "bad usage exits with 2: %j",
    async (args) => {
      expect((await vkfd(args)).exitCode).toBe(2);
    },
  );
});
