// The driver's side of an import or export. Only with the check_driver setting.
import { couldBeOpaque, isSyncFd, whatItIs } from "./descriptors.js";

const reportToVendor = "The fault is the driver's: report it to its vendor.";

/** What a driver does with a call that is already invalid proves nothing. */
const judgesDriver = (): boolean => checksDriver() && !alreadyFaulted();

const exported = (): boolean => judgesDriver() && result() === VK_SUCCESS;

rule("VKFD-driver-export-wrong-kind", {
  on: "vkGetMemoryFdKHR",
  after: true,
  text: "An export must return an open descriptor of the kind that its handle type names.",
  when: () => exported(),
  require: (args) =>
    memoryHandleType(args.pGetFdInfo.handleType).isOpaque
      ? couldBeOpaque(args.pFd)
      : descriptor(args.pFd).kind === "dma-buf",
  at: (args) => args.pFd,
  found: (args) => `${whatItIs(args.pFd)}, so it is no ${args.pGetFdInfo.handleType} handle`,
  fix: reportToVendor,
});

rule("VKFD-driver-export-wrong-kind", {
  on: ["vkGetSemaphoreFdKHR", "vkGetFenceFdKHR"],
  after: true,
  when: () => exported(),
  require: (args) => (handleType(args.pGetFdInfo.handleType).isOpaque ? couldBeOpaque(args.pFd) : isSyncFd(args.pFd)),
  at: (args) => args.pFd,
  found: (args) => `${whatItIs(args.pFd)}, so it is no ${args.pGetFdInfo.handleType} handle`,
  fix: reportToVendor,
});

rule("VKFD-driver-export-not-new", {
  on: ["vkGetMemoryFdKHR", "vkGetSemaphoreFdKHR", "vkGetFenceFdKHR"],
  after: true,
  text: "Each export must create a new descriptor, and give it to the program.",
  when: () => exported(),
  require: () => !exportWasOpenBefore(),
  at: (args) => args.pFd,
  found: (args) => `descriptor ${args.pFd} was open before the call, so it is not the program's to close`,
  partial: "After a process's first exports, the first such fault only makes the layer look closer.",
  fix: reportToVendor,
});

rule("VKFD-driver-export-not-cloexec", {
  on: ["vkGetMemoryFdKHR", "vkGetSemaphoreFdKHR", "vkGetFenceFdKHR"],
  after: true,
  text: "Where the system supports it, the driver must make an exported descriptor close on exec.",
  when: () => exported(),
  require: (args) => descriptor(args.pFd).closesOnExec,
  at: (args) => args.pFd,
  found: (args) => `descriptor ${args.pFd} lacks FD_CLOEXEC, so every child process inherits it`,
  fix: "The fault is the driver's. Until it is mended, set FD_CLOEXEC with fcntl.",
});

rule("VKFD-driver-closed-fd-on-failure", {
  on: ["vkAllocateMemory", "vkImportSemaphoreFdKHR", "vkImportFenceFdKHR"],
  after: true,
  text: "Only a successful import takes the descriptor. By convention, one that fails leaves it open for the program.",
  when: () => checksDriver() && result() !== VK_SUCCESS,
  require: () => !driverClosedDescriptor(),
  found: () => `the driver returned ${result()}, and closed the descriptor`,
  fix: "The fault is the driver's. On it, a program that closes the descriptor after the failure closes it twice.",
});

rule("VKFD-driver-import-not-closed", {
  on: "ImporterDestroyed",
  text: "An import makes the descriptor the driver's. By convention it is closed by the time the object is destroyed.",
  require: (importer) => !importer.isStillOpen,
  assumes: () => "the driver does not keep it for another object with that payload, or close it later",
  found: (importer) =>
    `${importer.object} is destroyed, but descriptor ${importer.fd}, which it imported, is still open`,
  fix: reportToVendor,
});

rule("VKFD-driver-rejected-signaled-sync-fd", {
  on: "vkImportSemaphoreFdKHR",
  after: true,
  text: "A driver that imports SYNC_FD must take -1 as a sync file that has already signaled.",
  when: (args) => {
    const { fd, handleType } = args.pImportSemaphoreFdInfo;
    return judgesDriver() && fd === -1 && semaphoreSupport(handleType, VK_SEMAPHORE_TYPE_BINARY).importable;
  },
  require: () => result() !== VK_ERROR_INVALID_EXTERNAL_HANDLE,
  at: (args) => args.pImportSemaphoreFdInfo.fd,
  found: () => `is -1, and the driver returned ${result()}`,
  fix: reportToVendor,
});

rule("VKFD-driver-rejected-signaled-sync-fd", {
  on: "vkImportFenceFdKHR",
  after: true,
  when: (args) => {
    const { fd, handleType } = args.pImportFenceFdInfo;
    return judgesDriver() && fd === -1 && fenceSupport(handleType).importable;
  },
  require: () => result() !== VK_ERROR_INVALID_EXTERNAL_HANDLE,
  at: (args) => args.pImportFenceFdInfo.fd,
  found: () => `is -1, and the driver returned ${result()}`,
  fix: reportToVendor,
});
