import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { settings } from "../../registry/settings.js";
import { client, defaultLayer } from "../support/paths.js";
import { layerName, parseLines, runClient, runOnRig } from "../support/run.js";
import { scratch } from "../support/world.js";

const id = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";
const variables = (values: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [`VK_VKFD_INTEROP_${key.toUpperCase()}`, value]));
const shown = (text: string) => text.match(/Validation Error/g)?.length ?? 0;
const limitTo = (count: number) => `vkfd_interop.duplicate_message_limit = ${count}\n`;

function faultTwentyTimes(context, values = {}, options: { env?: object; cwd?: string } = {}, name = "no callback") {
  return runClient(context, name, { ...options, env: { REPEAT: "20", ...variables(values), ...options.env } });
}

test.for([
  [{}, 10],
  [{ duplicate_message_limit: "3" }, 3],
  [{ duplicate_message_limit: "0" }, 20],
  [{ enable_message_limit: "FALSE" }, 20],
  [{ report_flags: "warn, perf" }, 0],
  [{ message_id_filter: `VKFD-fd-leaked,${id}` }, 0],
  [{ message_id_filter: "0xF2053079" }, 0],
  [{ message_id_filter: String(0xf2053079) }, 0],
  [{ message_id_filter: String(0xf2053079 | 0) }, 0],
  [{ message_id_filter: "VKFD-fd-leaked" }, 10],
  [{ debug_action: "VK_DBG_LAYER_ACTION_IGNORE" }, 0],
] as const)("%j shows %i of 20", async ([values, count], context) => {
  const { stderr } = await faultTwentyTimes(context, values);
  expect(shown(stderr)).toBe(count);
  expect(stderr).not.toContain("vkfd: warning");
});

test("the report has a limit of its own, and marks the last finding", async (context) => {
  const report = join(scratch(), "report.jsonl");
  await faultTwentyTimes(context, { report_filename: report, report_limit: "15" });
  const marks = parseLines(readFileSync(report, "utf8")).map(({ limitReached }) => limitReached);
  expect(marks).toEqual([...Array(14).fill(false), true]);
});

test("a finding after a cut line starts on a line of its own", async (context) => {
  const cwd = scratch({ "report.jsonl": '{"version":1,"id":"cu' });
  await runClient(context, "no callback", { cwd, env: variables({ report_filename: "report.jsonl" }) });
  expect(JSON.parse(readFileSync(join(cwd, "report.jsonl"), "utf8").split("\n")[1]).id).toBe(id);
});

test("the log can go to standard output or a file, also beside a callback", async (context) => {
  expect(shown((await faultTwentyTimes(context, { log_filename: "stdout" })).stdout)).toBe(10);
  const cwd = scratch();
  await faultTwentyTimes(context, { log_filename: "log é.txt" }, { cwd }, "callback");
  expect(shown(readFileSync(join(cwd, "log é.txt"), "utf8"))).toBe(10);
  expect(
    shown((await faultTwentyTimes(context, { debug_action: "VK_DBG_LAYER_ACTION_LOG_MSG" }, {}, "callback")).stderr),
  ).toBe(10);
});

test("the break action raises SIGTRAP", async (context) => {
  const env = {
    VK_ADD_LAYER_PATH: defaultLayer,
    VK_INSTANCE_LAYERS: layerName,
    ...variables({ debug_action: "VK_DBG_LAYER_ACTION_BREAK" }),
  };
  expect((await runOnRig(context, [client, "no callback"], { env })).exitCode).toBe("SIGTRAP");
});

test("the environment overrides the file, which overrides the program's own settings", async (context) => {
  const run = (values, options) => faultTwentyTimes(context, values, options, "settings in the create info");
  const cwd = scratch({ "vk_layer_settings.txt": limitTo(4) });
  const own = await run({}, {});
  expect([shown(own.stderr), own.stdout]).toEqual([2, "skipped\n"]);
  expect(shown((await run({}, { cwd })).stderr)).toBe(4);
  expect(shown((await run({ duplicate_message_limit: "6" }, { cwd })).stderr)).toBe(6);
});

test("the file is looked for in the data folder, then VK_LAYER_SETTINGS_PATH, then the working folder", async (context) => {
  const cwd = scratch({
    "vk_layer_settings.txt": limitTo(1),
    "é b/vk_layer_settings.txt": limitTo(2),
    "other.txt": limitTo(3),
    "data/vulkan/settings.d/vk_layer_settings.txt": limitTo(4),
  });
  const count = async (env) => shown((await faultTwentyTimes(context, {}, { cwd, env })).stderr);
  expect(await count({ VK_LAYER_SETTINGS_PATH: "é b" })).toBe(2);
  expect(await count({ VK_LAYER_SETTINGS_PATH: "other.txt" })).toBe(3);
  expect(await count({ VK_LAYER_SETTINGS_PATH: "other.txt", XDG_DATA_HOME: join(cwd, "data") })).toBe(4);
});

const clean = `vkfd_interop.log_filename = é😀#1.txt\n# A comment\nkhronos_validation.x = y\n${limitTo(3)}`;
test.for(
  Object.entries({
    clean,
    "a byte-order mark": `\ufeff${clean}`,
    CRLF: clean.replaceAll("\n", "\r\n"),
    CR: clean.replaceAll("\n", "\r"),
    "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le").swap16(),
    "unmarked UTF-16": Buffer.from(clean, "utf16le"),
    "other case, spacing and quotes":
      '\tVKFD_Interop.Log_Filename="é😀#1.txt"  \nvkfd_interop. DUPLICATE_MESSAGE_LIMIT\u00a0=\t3 # few',
  }),
)("a settings file with %s", async ([, content], context) => {
  const cwd = scratch({ "vk_layer_settings.txt": content });
  expect((await faultTwentyTimes(context, {}, { cwd })).stderr).toBe("");
  expect(shown(readFileSync(join(cwd, "é😀#1.txt"), "utf8"))).toBe(3);
});

test("an unknown setting or value gets a warning that names it, and changes nothing", async (context) => {
  const cwd = scratch({ "vk_layer_settings.txt": "\nvkfd_interop.colour = red\nvkfd_interop.report_flags = eror\n" });
  const { stderr } = await faultTwentyTimes(context, { duplicate_message_limit: "many" }, { cwd });
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    'vkfd: warning: vk_layer_settings.txt:2: unknown setting "colour"',
    'vkfd: warning: vk_layer_settings.txt:3: unknown value "eror" for report_flags; expected any of error warn perf info debug',
    'vkfd: warning: VK_VKFD_INTEROP_DUPLICATE_MESSAGE_LIMIT: unknown value "many" for duplicate_message_limit; expected a whole number',
  ]);
  expect(shown(stderr)).toBe(10);
});

test("the manifest describes every setting for Vulkan Configurator", () => {
  const { layer } = JSON.parse(readFileSync(join(defaultLayer, "VkLayer_vkfd_interop.json"), "utf8"));
  expect(layer.features.settings.map(({ key }) => key)).toEqual(settings.map(({ key }) => key));
  expect(layer.features.settings).toContainEqual(
    expect.objectContaining({ env: "VK_VKFD_INTEROP_TAG_ORIGINS", type: "BOOL", default: true }),
  );
});
