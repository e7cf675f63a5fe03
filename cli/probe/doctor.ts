import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { layerName } from "../../registry/settings.js";
import { InputError } from "../../generator/base/errors.js";
import { printable } from "../../generator/base/characters.js";
import { obtainLayer, obtainProbe } from "../build/cache.js";
import { exitStatus } from "../common/exit-status.js";
import { readText } from "../common/files.js";
import type { LayerOptions } from "../common/options.js";
import { registryFolder } from "../build/inputs.js";
import { layerFiles } from "../build/layer-files.js";
import { Session } from "../run/session.js";
import { paint } from "../common/terminal.js";
import { listVariable } from "../common/user-folders.js";
import { labelOf, listDevices, runProbe } from "./devices.js";
import { manifestsIn, usualLayerPaths } from "./loader-search.js";

interface Observation {
  readonly kind: "ok" | "note" | "problem";
  readonly text: string;
}

const ok = (text: string): Observation => ({ kind: "ok", text });
const remark = (text: string): Observation => ({ kind: "note", text });
const problem = (text: string): Observation => ({ kind: "problem", text });
const seconds = 30;

const manifestShape = z.object({ layer: z.object({ name: z.literal(layerName), library_path: z.string() }) });

function libraryNamedIn(manifest: string): string | undefined {
  try {
    return manifestShape.parse(JSON.parse(readText(manifest))).layer.library_path;
  } catch {
    return undefined;
  }
}

function ourManifests(paths: readonly string[]): string[] {
  return manifestsIn(paths).filter((path) => path.endsWith(layerFiles.manifest) || libraryNamedIn(path) !== undefined);
}

function examineManifest(): Observation[] {
  const isOverridden = process.env.VK_LAYER_PATH !== undefined;
  const usual = ourManifests(usualLayerPaths());
  const [manifest, ...shadowed] = isOverridden ? ourManifests(listVariable("VK_LAYER_PATH")) : usual;
  if (manifest === undefined) {
    const hidden = `VK_LAYER_PATH is set, so the loader does not see ${usual.join(" or ")}; add its folder, or unset it`;
    const absent = `no manifest for ${layerName} is where the loader looks; run vkfd install, or set VK_ADD_LAYER_PATH`;
    const text = usual.length > 0 ? hidden : absent + (isOverridden ? " and unset VK_LAYER_PATH" : "");
    // vkfd run brings a manifest of its own.
    return [
      listVariable("VK_INSTANCE_LAYERS").includes(layerName)
        ? problem(text)
        : remark(`only vkfd run can load the layer: ${text}`),
    ];
  }
  const library = libraryNamedIn(manifest);
  if (library === undefined) return [problem(`${manifest} is damaged; build or install the layer again`)];
  const path = resolve(dirname(manifest), library);
  if (library.includes("/") && !existsSync(path)) {
    return [problem(`${manifest} names ${path}, which does not exist; build or install the layer again`)];
  }
  return [ok(`manifest: ${manifest}`), ...shadowed.map((other) => remark(`${other} is hidden by that one`))];
}

function examineVariables(): Observation[] {
  const enabled = listVariable("VK_INSTANCE_LAYERS");
  const misspelt = enabled.find((name) => /vkfd/i.test(name) && name !== layerName);
  const disabled = process.env.VK_LOADER_LAYERS_DISABLE;
  return [
    ...(misspelt !== undefined
      ? [problem(`VK_INSTANCE_LAYERS has "${misspelt}"; the name is ${layerName}, and ":" separates`)]
      : []),
    ...(enabled.includes(layerName)
      ? []
      : [remark(`to turn the layer on, use vkfd run or set VK_INSTANCE_LAYERS=${layerName}`)]),
    ...(disabled ? [remark(`VK_LOADER_LAYERS_DISABLE is "${disabled}", which may turn the layer off`)] : []),
  ];
}

/** With a layer's folder, as `vkfd run` loads it. Otherwise, as the loader finds it. */
async function tryLoading(probe: string, layer?: string): Promise<Observation> {
  using session = new Session();
  const loading =
    layer === undefined
      ? { VK_INSTANCE_LAYERS: layerName, VKFD_RUN_JOURNAL: session.journal }
      : session.environment(layer, {});
  const how = layer === undefined ? "" : " under vkfd run";
  const { outcome, answer, stderr } = await runProbe(
    probe,
    ["devices"],
    { ...loading, VK_LOADER_DEBUG: "error,warn" },
    seconds,
  );
  if (outcome !== "finished") return problem(`a program with the layer ${outcome}${how} (${answer})`);
  if (session.wasLayerLoaded) return ok(`the layer loads${how}`);
  const reasons = new Set(stderr.split("\n").filter((line) => /vkfd/i.test(line)));
  return problem(
    `the layer does not load${how}${reasons.size > 0 ? `; the loader says: ${[...reasons].join(" ")}` : ""}`,
  );
}

async function examineDevices(probe: string): Promise<Observation[]> {
  const { devices, problems } = await listDevices(probe, seconds);
  const descriptions = devices.map(({ name, driver, apiVersion, handleTypes }) => {
    const types = handleTypes.map(
      (type) =>
        labelOf(type) +
        (type.importable && type.exportable ? "" : type.importable ? " (import only)" : " (export only)"),
    );
    return ok(`${name}; ${driver}; Vulkan ${apiVersion}: ${types.join(", ") || "no descriptor handle types"}`);
  });
  const none =
    devices.length === 0 ? [problem("no Vulkan device was found; install a driver, such as mesa-vulkan-drivers")] : [];
  return [...descriptions, ...problems.map(problem), ...none];
}

async function observe(options: LayerOptions): Promise<Observation[]> {
  const manifest = examineManifest();
  const observations = [...manifest, ...examineVariables()];
  try {
    observations.unshift(ok(`registry: ${registryFolder(options)}`));
    const probe = await obtainProbe(options);
    if (manifest[0]?.kind === "ok") observations.push(await tryLoading(probe));
    if (manifest[0]?.kind === "note" || options.layer !== undefined)
      observations.push(await tryLoading(probe, await obtainLayer(options)));
    return [...observations, ...(await examineDevices(probe))];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...observations, problem(error.message)];
  }
}

/** Returns the exit status. */
export async function diagnose(options: LayerOptions): Promise<number> {
  const styles = { ok: "green", note: "yellow", problem: "red" } as const;
  const observations = await observe(options);
  for (const { kind, text } of observations) console.log(`${paint(styles[kind], kind.padEnd(8))}${printable(text)}`);
  return observations.some(({ kind }) => kind === "problem") ? exitStatus.findings : exitStatus.clean;
}
