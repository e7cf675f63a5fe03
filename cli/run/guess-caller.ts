/** What can still be learned of the caller when Node was started first, and bin/vkfd could record nothing. */
import { constants, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { noneIfUnreadable } from "../common/files.js";
import { fileLimitsOf, readProcessFile, statField } from "./process-status.js";

interface Descriptor {
  readonly fd: number;
  readonly target: string;
  readonly isWritable: boolean;
}

function openDescriptors(): Descriptor[] {
  // There may be no /proc, and the listing's own descriptor is closed by the time it is looked at.
  return noneIfUnreadable(() => readdirSync("/proc/self/fd")).flatMap((name) =>
    noneIfUnreadable(() => {
      const link = `/proc/self/fd/${name}`;
      const isWritable = (lstatSync(link).mode & constants.S_IWUSR) !== 0;
      return [{ fd: Number(name), target: readlinkSync(link), isWritable }];
    }),
  );
}

function looksLikeEventLoops({ fd, target, isWritable }: Descriptor, all: readonly Descriptor[]): boolean {
  // The first thing that Node keeps open is an epoll descriptor.
  if (!all.some((other) => other.fd <= fd && other.target === "anon_inode:[eventpoll]")) return false;
  if (target.startsWith("pipe:"))
    return all.some((other) => other.target === target && other.isWritable !== isWritable);
  return /^anon_inode:\[(eventpoll|eventfd|io_uring)\]/.test(target);
}

/** Call it while vkfd has no file open, and before it uses a standard stream, which makes Node open more. */
export function guessDescriptors(): number[] {
  const open = openDescriptors();
  return open.filter((descriptor) => !looksLikeEventLoops(descriptor, open)).map(({ fd }) => fd);
}

const parentOf = (pid: number): number => statField(readProcessFile(pid, "stat"), "parent") ?? 0;

/** npx is Node too. It starts vkfd through a shell, which may or may not still be there. */
export function callerOfNpx(): number | undefined {
  if (process.env.npm_command !== "exec") return undefined;
  const npx = [process.ppid, parentOf(process.ppid)].find((pid) =>
    /^npm exec .*vkfd/.test(readProcessFile(pid, "cmdline")),
  );
  return npx === undefined ? undefined : parentOf(npx);
}

/** The ancestor's soft limit, unless its hard one shows that the limits were changed on the way here. */
export function guessFileLimit(ancestor: number): number | undefined {
  const limits = fileLimitsOf(ancestor);
  return limits?.hard === fileLimitsOf("self")?.hard ? limits?.soft : undefined;
}
