// How the rules on memory, semaphores and fences word a descriptor that cannot be imported.
import { whatItIs } from "./descriptors.js";

/** A number that was sent as an integer names nothing in the receiver, or whatever file that has open under it. */
const mayBeStrayNumber = (fd: number): boolean => {
  const { kind } = descriptor(fd);
  return fd >= 0 && known(kind) && kind !== "dma-buf" && kind !== "sync file" && !known(origin(fd).objectClass);
};

const strayNumberHint = (fd: number): string =>
  mayBeStrayNumber(fd)
    ? "\n    A descriptor's number means nothing in another process. If this one came from one, send the descriptor " +
      "itself, with SCM_RIGHTS over a Unix socket."
    : "";

export const notAHandle = (fd: number, type: string): string =>
  `${whatItIs(fd)}, so it is no ${type} handle${strayNumberHint(fd)}`;

/** A layer below this one that stops a call has given its own reason. */
export const wasRefusedByDriver = (): boolean => result() !== VK_SUCCESS && result() !== VK_ERROR_VALIDATION_FAILED_EXT;

/** The first line of a refusal. */
export const refusalOf = (fd: number, type: string): string =>
  `the driver returned ${result()} for ${type}; ${whatItIs(fd)}`;

/** The last lines of a refusal: who made the descriptor, or that it may not be the one that was meant. */
export const sourceOf = (fd: number): string =>
  known(origin(fd).objectClass) ? `\n    exporter: ${origin(fd).exporter}` : strayNumberHint(fd);
