/** What /proc says of a process. It may be absent, or hide other users' processes. */
import { readFileSync } from "node:fs";
import { noneIfUnreadable } from "../common/files.js";

type Pid = number | "self";

export function readProcessFile(pid: Pid, name: string): string {
  return noneIfUnreadable(() => [readFileSync(`/proc/${pid}/${name}`, "utf8")]).join();
}

/** As proc(5) numbers them. */
const statFields = { parent: 4, group: 5, foregroundGroup: 8, ignoredSignals: 33 } as const;

export function statField(stat: string, name: keyof typeof statFields): number | undefined {
  // The second field is the program's name, which may hold anything.
  const field = stat.slice(stat.lastIndexOf(")") + 2).split(" ")[statFields[name] - 3];
  return field === undefined ? undefined : Number(field);
}

export function fileLimitsOf(pid: Pid): { soft: number; hard: number } | undefined {
  const [, soft, hard] = /^Max open files +(\d+) +(\d+)/m.exec(readProcessFile(pid, "limits")) ?? [];
  return soft === undefined ? undefined : { soft: Number(soft), hard: Number(hard) };
}
