// What rules on memory, semaphores and fences all ask of a descriptor.

/** An OPAQUE_FD has no fixed kind: drivers use memory files, dma-bufs, devices and anonymous files. */
export const couldBeOpaque = (fd: number): boolean => {
  const { kind } = descriptor(fd);
  return kind !== "closed" && kind !== "pipe" && kind !== "socket" && kind !== "directory" && kind !== "sync file";
};

/** -1 stands for a sync file that has already signaled. */
export const isSyncFd = (fd: number): boolean => fd === -1 || descriptor(fd).kind === "sync file";

export const fromThisDriver = (fd: number): boolean => origin(fd).sameDevice && origin(fd).sameDriver;

export const whatItIs = (fd: number): string => {
  const { kind } = descriptor(fd);
  const article = kind === "anonymous file" ? "an" : "a";
  return kind === "closed" ? `descriptor ${fd} is not open` : `descriptor ${fd} is ${article} ${kind}`;
};

export const whatItCameFrom = (fd: number): string => {
  const { objectClass } = origin(fd);
  return `descriptor ${fd} was exported from ${objectClass === "memory" ? "" : "a "}${objectClass}`;
};

export const exporterAndImporter = (fd: number): string =>
  `\n    exporter: ${origin(fd).exporter}\n    importer: ${thisSide()}`;

export const importedAs = (info: VkMemoryAllocateInfo): VkExternalMemoryHandleTypeFlagBits =>
  chained(info, "VkImportMemoryFdInfoKHR").handleType;

export const importedFd = (info: VkMemoryAllocateInfo): number => chained(info, "VkImportMemoryFdInfoKHR").fd;

export const needsRecord = "Needs the origin record, so the exporter must run under the layer too.";

export const passAnOpenDescriptor =
  "Pass an open descriptor that was exported as this type. A successful import consumes it: dup it to import twice.";
