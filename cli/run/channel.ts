/** The file through which layers answer `vkfd run`: a page of counters, then JSON Lines. docs/pipelines.md describes it. */
import { closeSync, constants, fchmodSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { identityOf } from "../common/files.js";

export const headerSize = 4096;

export const objectClasses = ["memory", "semaphores", "fences"] as const;

/** Exports of each class, then imports of each. */
export const counterCount = 2 * objectClasses.length;

export const channelPath = (journal: string): string => `${journal}.channel`;

/** Clear of the numbers that programs and scripts choose, yet below 64, where the kernel would stop to grow its table. */
const lowestNumber = 56;

/** Node cannot choose a number, so it takes each lower one for a moment. */
function openOnHighNumber(path: string): number {
  const open = (): number => openSync(path, constants.O_RDWR | constants.O_APPEND | constants.O_CREAT);
  let fd = open();
  const lower: number[] = [];
  try {
    while (fd < lowestNumber) {
      const higher = open();
      lower.push(fd);
      fd = higher;
    }
  } catch {
    // The limit on open files is lower still.
  }
  for (const each of lower) closeSync(each);
  return fd;
}

export class Channel implements Disposable {
  /** The command inherits it, for the processes that cannot reach the path. */
  readonly fd: number;

  constructor(journal: string) {
    this.fd = openOnHighNumber(channelPath(journal));
    writeSync(this.fd, Buffer.alloc(headerSize));
    fchmodSync(this.fd, 0o666);
  }

  /** The value of VKFD_RUN_CHANNEL. */
  get address(): string {
    return `${process.pid}:${this.fd}:${identityOf(this.fd) ?? ""}`;
  }

  get hasLines(): boolean {
    return fstatSync(this.fd).size > headerSize;
  }

  get counters(): number[] {
    const counters = new DataView(new ArrayBuffer(8 * counterCount));
    readSync(this.fd, counters, 0, counters.byteLength, 0);
    return Array.from({ length: counterCount }, (_, index) => Number(counters.getBigUint64(8 * index, true)));
  }

  [Symbol.dispose](): void {
    closeSync(this.fd);
  }
}

/** Each way to the channel of the run that this process is itself part of. */
export function pathsToOuterChannel(): string[] {
  const { VKFD_RUN_JOURNAL: journal, VKFD_RUN_CHANNEL: address = "" } = process.env;
  const [, pid, fd, identity] = /^(\d+):(\d+):(\d+:\d+)$/.exec(address) ?? [];
  const held = fd === undefined ? [] : ["self", pid].map((owner = "") => `/proc/${owner}/fd/${fd}`);
  return [
    ...(journal ? [channelPath(journal)].filter((path) => identityOf(path) !== undefined) : []),
    ...held.filter((path) => identityOf(path) === identity),
  ];
}
