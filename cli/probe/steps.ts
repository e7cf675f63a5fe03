/** What the probe tries with each handle type, and what each answer means. */
import { type DriverFault, driverFaults } from "../../registry/driver-faults.js";
import { InputError } from "../../generator/base/errors.js";
import { Session } from "../run/session.js";
import { type Device, type HandleType, onlyDriver, type ProbeRun, runProbe } from "./devices.js";

export interface StepFinding {
  readonly id: string;
  readonly basis: DriverFault["basis"];
  readonly message: string;
}

export interface Tools {
  readonly probe: string;
  readonly layer: string;
  readonly seconds: number;
}

const roundTrips = ["round-trip", "through-dup", "through-socket", "imported-twice"];
const unusableHandles = ["closed-number", "pipe", "null-device", "empty-file"];

export function stepsFor({ type, importable, exportable }: HandleType): string[] {
  return [
    ...(exportable ? ["export"] : []),
    ...(exportable && importable ? roundTrips : []),
    ...(importable && type === "SYNC_FD" ? ["minus-one"] : []),
    ...(importable ? unusableHandles : []),
  ];
}

function faultIn({ outcome, answer }: ProbeRun): keyof typeof driverFaults | undefined {
  if (outcome !== "finished") return `VKFD-driver-${outcome}`;
  const faults = {
    failed: "VKFD-driver-valid-use-failed",
    "lost-payload": "VKFD-driver-lost-payload",
    accepted: "VKFD-driver-accepted-unusable-fd",
    "wrong-error": "VKFD-driver-wrong-error",
  } as const;
  return Object.entries(faults).find(([word]) => answer.startsWith(`${word}:`))?.[1];
}

export async function runStep(
  tools: Tools,
  device: Device,
  { object, type }: HandleType,
  step: string,
): Promise<StepFinding[]> {
  using session = new Session();
  // Whatever the user's own settings are, every call must reach the driver and every finding the session.
  const settings = {
    check_driver: "true",
    skip_faulty_calls: "false",
    report_flags: "error,warn",
    message_id_filter: ",",
    debug_action: "VK_DBG_LAYER_ACTION_IGNORE",
  };
  const env = { ...session.environment(tools.layer, settings), ...onlyDriver(device.manifest) };
  const run = await runProbe(tools.probe, ["step", String(device.index), object, type, step], env, tools.seconds);
  if (run.outcome === "finished" && !session.wasLayerLoaded)
    throw new InputError("the layer did not load; try vkfd doctor");

  const found: { id: string; message: string }[] = [];
  // The rest are the probe's own faults, which it commits on purpose.
  for await (const answer of session.answers()) {
    if (answer.kind !== "finding" || !(answer.finding.id in driverFaults)) continue;
    found.push({ id: answer.finding.id, message: answer.finding.message });
  }
  const fault = faultIn(run);
  if (fault) found.push({ id: fault, message: run.answer.replace(/^[\w-]+: /, "") });
  return found.map((finding) => ({ ...finding, basis: driverFaults[finding.id as keyof typeof driverFaults].basis }));
}
