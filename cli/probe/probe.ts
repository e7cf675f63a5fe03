import { groupBy } from "../../generator/base/collections.js";
import { InputError } from "../../generator/base/errors.js";
import { printable } from "../../generator/base/characters.js";
import { obtainLayer, obtainProbe } from "../build/cache.js";
import { exitStatus } from "../common/exit-status.js";
import type { LayerOptions } from "../common/options.js";
import { note, paint, warn } from "../common/terminal.js";
import { type Device, labelOf, listDevices } from "./devices.js";
import { runStep, type StepFinding, stepsFor, type Tools } from "./steps.js";

export interface ProbeOptions extends LayerOptions {
  readonly json?: boolean;
  readonly timeout: string;
}

interface Finding extends StepFinding {
  readonly handleType: string;
  readonly steps: readonly string[];
}

interface ProbedDevice extends Omit<Device, "index"> {
  readonly findings: readonly Finding[];
}

async function probeDevice(tools: Tools, device: Device): Promise<ProbedDevice> {
  const { name, driver, apiVersion, manifest, handleTypes } = device;
  const findings: Finding[] = [];
  for (const handleType of handleTypes) {
    note(`probing ${name}: ${labelOf(handleType)}`);
    const found: { step: string; finding: StepFinding }[] = [];
    for (const step of stepsFor(handleType)) {
      found.push(...(await runStep(tools, device, handleType, step)).map((finding) => ({ step, finding })));
    }
    for (const [first, ...others] of groupBy(found, ({ finding }) => finding.id).values()) {
      const steps = first && [...new Set([first, ...others].map(({ step }) => step))];
      if (steps) findings.push({ ...first.finding, handleType: labelOf(handleType), steps });
    }
  }
  return { name, driver, apiVersion, manifest, handleTypes, findings };
}

function printDevice({ name, driver, handleTypes, findings }: ProbedDevice): void {
  console.log(paint("bold", printable(`${name}; ${driver}`)));
  if (handleTypes.length === 0) console.log("  offers no descriptor handle type");
  for (const handleType of handleTypes) {
    const label = `  ${labelOf(handleType).padEnd(21)}`;
    const own = findings.filter((finding) => finding.handleType === labelOf(handleType));
    if (own.length === 0) console.log(`${label}${paint("green", "ok")} in ${stepsFor(handleType).length} steps`);
    for (const { id, basis, steps, message } of own) {
      console.log(
        `${label}${paint(basis === "must" ? "red" : "yellow", basis.padEnd(12))}${id.padEnd(39)}${steps.join(", ")}`,
      );
      console.log(`${" ".repeat(label.length + 12)}${printable(message)}`);
    }
  }
}

/** Returns the exit status. */
export async function probeDrivers(options: ProbeOptions): Promise<number> {
  const seconds = Number(options.timeout);
  if (!(seconds > 0 && seconds <= 86_400)) throw new InputError(`--timeout takes seconds, not "${options.timeout}"`);
  const tools = {
    layer: await obtainLayer({ ...options, "32Bit": false }),
    probe: await obtainProbe(options),
    seconds,
  };
  const { devices, problems } = await listDevices(tools.probe, Math.max(seconds, 30));
  problems.forEach(warn);
  if (devices.length === 0)
    throw new InputError("no Vulkan device was found; install a driver, or set VK_DRIVER_FILES");

  const probed: ProbedDevice[] = [];
  for (const device of devices) probed.push(await probeDevice(tools, device));
  if (options.json) console.log(JSON.stringify({ devices: probed }, undefined, 2));
  else probed.forEach(printDevice);
  return problems.length > 0 || probed.some(({ findings }) => findings.length > 0)
    ? exitStatus.findings
    : exitStatus.clean;
}
