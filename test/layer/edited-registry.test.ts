/** One layer, built from an edited copy of the real registry, a wider scope and a team's rules, follows all three. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { escapeUTF8 } from "entities";
import { expect, test } from "vitest";
import { analyze } from "../../generator/analysis/analysis.js";
import { loadRegistry } from "../../cli/build/load.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { buildProject } from "../../cli/build/project.js";
import { renderProject } from "../../generator/render/project.js";
import { scope } from "../../registry/scope.js";
import { edit, editRules, hostileText, systemRegistry } from "../support/layers.js";
import { built, root } from "../support/paths.js";
import { runClient } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const notExportable = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";

function editedRegistry() {
  const files = systemRegistry();
  const newBit = '<enum bitpos="7" name="VK_SEMAPHORE_IMPORT_NEW_BIT"/>';
  let xml = edit(files["vk.xml"], /<enums name="VkSemaphoreImportFlagBits"[^>]*>/, `$&${newBit}`);
  xml = edit(
    xml,
    /(name="VkFenceGetFdInfoKHR"[^]*?<member)(><type>VkExternalFenceHandleTypeFlagBits)/,
    '$1 optional="true"$2',
  );
  const json = editRules(files["validusage.json"], "VkMemoryGetFdInfoKHR", (rules) =>
    rules.map((rule) => (rule.vuid === notExportable ? { ...rule, text: escapeUTF8(hostileText) } : rule)),
  );
  return loadRegistry(scratch({ "vk.xml": xml, "validusage.json": json }));
}

/** Every construct of the rule language, on a command that the layer otherwise leaves alone. */
const samplerRule = `
const limit = 0xffffffffffffffff;
const isLinear = (template: VkFilter): boolean => template === VK_FILTER_LINEAR;
const side = (info: VkSamplerCreateInfo): string => (isLinear(info.magFilter) ? \`mag \${info.magFilter}\` : "min");
rule("TEAM-no.linear:filter", {
  on: "vkCreateSampler",
  severity: "warning",
  text: ${JSON.stringify(hostileText)},
  when: (args) => !known(memory(VK_NULL_HANDLE).size) && device().vendorId - limit < -1 && 7 % 4 === 3,
  require: (args) => !isLinear(args.pCreateInfo.magFilter) || chains(args.pCreateInfo, "VkSamplerYcbcrConversionInfoKHR"),
  at: (args) => args.pCreateInfo.magFilter,
  found: (args) => ${JSON.stringify(hostileText)} + \` \${side(args.pCreateInfo)} \${3 - 5} \${memory(VK_NULL_HANDLE).size} \${1 < 2} \${hex(255)}\`,
  fix: ${JSON.stringify(hostileText)},
});
rule("TEAM-bindings", {
  on: "VkSamplerCreateInfo",
  text: "A binding that is not reached spoils nothing.",
  require: (info) => {
    const { size } = memory(VK_NULL_HANDLE);
    const sampler = info, { magFilter: errno, minFilter } = sampler;
    const isNot = (filter: VkFilter): boolean => errno !== filter;
    return isNot(VK_FILTER_LINEAR) || (known(size) && size > 0);
  },
  found: () => {
    const { size } = memory(VK_NULL_HANDLE);
    return \`the size is \${size}\`;
  },
  fix: "",
});
rule("TEAM-never", { on: "vkCreateSampler", text: "", require: () => memory(VK_NULL_HANDLE).size > 5, found: () => "", fix: "" });`;

const fillRule = `rule("TEAM-fill", {
  on: "vkCmdFillBuffer",
  text: "Buffers are filled with zeros.",
  require: (args) => args.data === 0,
  found: (args) => \`fills with \${args.data}\`,
  fix: "",
});`;

async function build() {
  const sources = readPackageSources();
  const example = join(root, "examples/team-rules.ts");
  const rules = [
    { path: "sampler.ts", text: samplerRule },
    { path: "fill.ts", text: fillRule },
    { path: example, text: readFileSync(example, "utf8") },
  ];
  const registry = editedRegistry();
  const analysis = analyze(registry, sources, rules, [...scope, "VK_EXT_external_memory_host"]);
  const project = { version: registry.version, files: renderProject(analysis, sources), isRefused: false };
  return { analysis, layer: await buildProject(project, {}, built("edited")) };
}

let building: ReturnType<typeof build> | undefined;
function edited(context) {
  need(context, "slow");
  return (building ??= build());
}

async function idsBeforeAndAfter(context, name: string, options) {
  const { layer } = await edited(context);
  return [(await runClient(context, name, options)).ids, (await runClient(context, name, { ...options, layer })).ids];
}

test("a new flag bit becomes valid", async (context) => {
  expect(await idsBeforeAndAfter(context, "import with flag 0x80", { rig: "testDriver", faulty: true })).toEqual([
    ["VUID-VkImportSemaphoreFdInfoKHR-flags-parameter"],
    [],
  ]);
});

test("a member that is made optional may be zero, which leaves it to the explicit rule", async (context) => {
  expect(await idsBeforeAndAfter(context, "export with no handle type", { rig: "testDriver", faulty: true })).toEqual([
    ["VUID-VkFenceGetFdInfoKHR-handleType-parameter"],
    ["VUID-VkFenceGetFdInfoKHR-handleType-01456"],
  ]);
});

test("reworded text is named, and is quoted exactly", async (context) => {
  const { analysis, layer } = await edited(context);
  expect(analysis.warnings).toContainEqual(expect.stringContaining(`${notExportable} is worded differently`));
  const { findings, stderr } = await runClient(context, "no callback", { layer });
  expect(findings[0].text).toBe(hostileText);
  expect(stderr).toContain(`The Vulkan spec states: ${hostileText} (`);
});

test("another extension in scope gets its implicit checks, and its explicit rules show as unchecked", async (context) => {
  const { analysis, layer } = await edited(context);
  const id = "VUID-vkGetMemoryHostPointerPropertiesEXT-pMemoryHostPointerProperties-parameter";
  expect((await runClient(context, "query a host pointer", { layer, faulty: true })).ids).toEqual([id]);
  expect((await runClient(context, "query a host pointer", { layer })).ids).toEqual([]);
  const ofHost = analysis.coverage.filter(({ vuid }) => vuid.includes("HostPointer"));
  expect(ofHost.length).toBeGreaterThan(15);
  expect(ofHost.filter(({ vuid, status }) => (status === "unchecked") !== /\d{5}$/.test(vuid))).toEqual([]);
});

test("a team's rule reports under its own id, with its text intact", async (context) => {
  const { layer } = await edited(context);
  expect((await runClient(context, "create a sampler", { layer })).ids).toEqual([]);
  expect((await runClient(context, "create a sampler", { layer, faulty: true })).findings).toMatchObject([
    { id: "TEAM-bindings", message: "the size is unknown" },
    {
      id: "TEAM-no.linear:filter",
      severity: "warning",
      field: "pCreateInfo->magFilter",
      message: `${hostileText} mag VK_FILTER_LINEAR -2 unknown true 0xff`,
      text: hostileText,
      fix: hostileText,
    },
  ]);
});

test("the example rule reports on its vendor's devices only", async (context) => {
  const { layer } = await edited(context);
  const temporary = async (rig) =>
    (await runClient(context, "import a semaphore temporarily", { layer, rig, faulty: true })).ids;
  expect(await temporary("testDriver")).toEqual(["ACME-no-temporary-opaque-semaphore"]);
  expect(await temporary("swiftShader")).toEqual([]);
});

test("a team's rule on a recorded command runs with check_use, and only then", async (context) => {
  const { layer } = await edited(context);
  const fill = async (faulty: boolean, checkUse: string) =>
    (await runClient(context, "fill a buffer", { layer, faulty, env: { VK_VKFD_INTEROP_CHECK_USE: checkUse } }))
      .findings;
  expect(await fill(true, "true")).toMatchObject([{ id: "TEAM-fill", message: "fills with 7" }]);
  expect([...(await fill(false, "true")), ...(await fill(true, "false"))]).toEqual([]);
});
