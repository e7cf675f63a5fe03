/** Runs the probe program. Each run is a process of its own, as drivers hang and crash. */
import { execa } from "execa";
import { z } from "zod";
import { driverManifests } from "./loader-search.js";

const handleType = z.object({
  object: z.enum(["memory", "semaphore", "timeline", "fence"]),
  type: z.enum(["OPAQUE_FD", "DMA_BUF", "SYNC_FD"]),
  importable: z.boolean(),
  exportable: z.boolean(),
});

const listed = z.object({
  name: z.string(),
  driver: z.string(),
  apiVersion: z.string(),
  handleTypes: z.array(handleType),
});

export type HandleType = z.infer<typeof handleType>;

export interface Device extends z.infer<typeof listed> {
  readonly manifest: string;
  readonly index: number;
}

export interface ProbeRun {
  readonly outcome: "finished" | "hung" | "crashed";
  /** The last line that the probe printed, or else how it ended. */
  readonly answer: string;
  readonly stderr: string;
}

export async function runProbe(
  probe: string,
  args: readonly string[],
  env: Record<string, string>,
  seconds: number,
): Promise<ProbeRun> {
  const options = { env, stdin: "ignore", reject: false, timeout: seconds * 1000, killSignal: "SIGKILL" } as const;
  const { timedOut, failed, signal, exitCode, stdout, stderr } = await execa(probe, args, options);
  if (timedOut) return { outcome: "hung", answer: `no answer in ${seconds} s`, stderr };
  // A driver may print things of its own.
  const answer = /^vkfd-probe: (.*)$/m.exec(stdout)?.[1];
  if (failed || answer === undefined)
    return { outcome: "crashed", answer: signal ?? `exit status ${String(exitCode)}`, stderr };
  return { outcome: "finished", answer, stderr };
}

export function onlyDriver(manifest: string): Record<string, string> {
  return { VK_DRIVER_FILES: manifest, VK_ICD_FILENAMES: manifest };
}

/** `problems` names each driver that could not even list its devices. Having none is no problem. */
export async function listDevices(probe: string, seconds: number): Promise<{ devices: Device[]; problems: string[] }> {
  const [devices, problems]: [Device[], string[]] = [[], []];
  for (const manifest of driverManifests()) {
    const { outcome, answer } = await runProbe(
      probe,
      ["devices"],
      { ...onlyDriver(manifest), VK_INSTANCE_LAYERS: "" },
      seconds,
    );
    if (outcome === "finished") {
      devices.push(
        ...z
          .array(listed)
          .parse(JSON.parse(answer))
          .map((device, index) => ({ ...device, manifest, index })),
      );
    } else problems.push(`${manifest}: the driver ${outcome} while listing its devices (${answer})`);
  }
  return { devices, problems };
}

export function labelOf({ object, type }: HandleType): string {
  return `${object} ${type}`;
}
