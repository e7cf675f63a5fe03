// What rules on memory, semaphores and fences all ask of a descriptor.

/** An OPAQUE_FD has no fixed kind: drivers use memory files, dma-bufs, devices and anonymous files. */
export const couldBeOpaque = (fd: number): boolean =>
  descriptor(fd).kind !== "closed" &&
  descriptor(fd).kind !== "pipe" &&
  descriptor(fd).kind !== "socket" &&
  descriptor(fd).kind !== "directory" &&
  descriptor(fd).kind !== "sync file";

/** -1 stands for a sync file that has already signaled. */
export const isSyncFd = (fd: number): boolean => fd === -1 || descriptor(fd).kind === "sync file";

export const fromThisDriver = (fd: number): boolean => origin(fd).sameDevice && origin(fd).sameDriver;

export const whatItIs = (fd: number): string =>
  descriptor(fd).kind === "closed"
    ? `descriptor ${fd} is not open`
    : `descriptor ${fd} is ${descriptor(fd).kind === "anonymous file" ? "an" : "a"} ${descriptor(fd).kind}`;

export const whatItCameFrom = (fd: number): string =>
  `descriptor ${fd} was exported from ${origin(fd).objectClass === "memory" ? "" : "a "}${origin(fd).objectClass}`;

export const exporterAndImporter = (fd: number): string =>
  `\n    exporter: ${origin(fd).exporter}\n    importer: ${device().identity} (${device().name})`;

export const importedAs = (info: VkMemoryAllocateInfo): VkExternalMemoryHandleTypeFlagBits =>
  chained(info, "VkImportMemoryFdInfoKHR").handleType;

export const importedFd = (info: VkMemoryAllocateInfo): number => chained(info, "VkImportMemoryFdInfoKHR").fd;
