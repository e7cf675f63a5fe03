/** Node marks the descriptors that it inherits close-on-exec, so a command would lose those that its caller gave it. */
import { constants, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { noneIfUnreadable } from "../common/files.js";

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

function looksLikeNodesOwn({ fd, target, isWritable }: Descriptor, all: readonly Descriptor[]): boolean {
  if (target.startsWith("pipe:"))
    return all.some((other) => other.target === target && other.isWritable !== isWritable);
  if (target === "/dev/null") return !isWritable;
  // Node reopens the terminal, but only after its event loops have taken every free number up to 15.
  if (/^\/dev\/(tty|pts\/|console)/.test(target)) return fd > 15;
  return /^anon_inode:\[(eventpoll|eventfd|io_uring)\]/.test(target);
}

/** Those above the standard streams. Call it while vkfd itself has no file open. */
export function inheritedDescriptors(): number[] {
  const open = openDescriptors().filter(({ fd }) => fd > 2);
  return open.filter((descriptor) => !looksLikeNodesOwn(descriptor, open)).map(({ fd }) => fd);
}
