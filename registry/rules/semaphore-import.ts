// Importing a semaphore's payload.
import { wasRefusedByDriver } from "./bad-descriptors.js";
import { exporterAndImporter, fromThisDriver, needsRecord, whatItCameFrom } from "./descriptors.js";
import { checkImportSupport, importsOpaque, refusal } from "./external-sync.js";

const importsOwnSemaphore = (info: VkImportSemaphoreFdInfoKHR): boolean =>
  importsOpaque(info) && origin(info.fd).objectClass === "semaphore" && fromThisDriver(info.fd);

rule("VUID-VkImportSemaphoreFdInfoKHR-handleType-07307", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) => semaphoreHandleType(info.handleType).byCopy,
  require: (info) => has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT),
  found: (info) => `${info.handleType} is imported by copy, but flags is ${info.flags}`,
  fix: "Add VK_SEMAPHORE_IMPORT_TEMPORARY_BIT to flags.",
  wordings: ["1.3.239:612f9839"],
});

rule("VUID-VkImportSemaphoreFdInfoKHR-fd-01544", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) => importsOpaque(info),
  require: (info) => origin(info.fd).objectClass === "semaphore",
  found: (info) => `${whatItCameFrom(info.fd)}, not from a semaphore`,
  fix: "Pass the descriptor from vkGetSemaphoreFdKHR. If several travel together, check their order.",
  wordings: ["1.3.239:d426c8e6"],
});

rule("VUID-VkImportSemaphoreFdInfoKHR-fd-01544", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) => importsOpaque(info) && origin(info.fd).objectClass === "semaphore",
  require: (info) => fromThisDriver(info.fd),
  found: (info) => `descriptor ${info.fd} was exported by another device or driver${exporterAndImporter(info.fd)}`,
  fix: "Use the same device and driver version on both sides, or share a SYNC_FD instead.",
  wordings: ["1.3.239:d426c8e6"],
});

rule("VUID-VkImportSemaphoreFdInfoKHR-handleType-03263", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) => importsOwnSemaphore(info),
  require: (info) => semaphore(info.semaphore).flags === origin(info.fd).semaphoreFlags,
  at: (info) => info.semaphore,
  found: (info) =>
    `${info.semaphore} was created with the flags ${hex(semaphore(info.semaphore).flags)}, but descriptor ${info.fd} ` +
    `was exported from a semaphore with ${hex(origin(info.fd).semaphoreFlags)}`,
  fix: "Create both semaphores with the same flags.",
  partial: needsRecord,
  wordings: ["1.3.239:789acc23"],
});

rule("VUID-VkImportSemaphoreFdInfoKHR-handleType-03264", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) => importsOwnSemaphore(info),
  require: (info) => semaphore(info.semaphore).type === origin(info.fd).semaphoreType,
  at: (info) => info.semaphore,
  found: (info) =>
    `${info.semaphore} is of ${semaphore(info.semaphore).type}, but descriptor ${info.fd} was exported from one of ` +
    `${origin(info.fd).semaphoreType}`,
  fix: "Create the importing semaphore with the exporter's VkSemaphoreTypeCreateInfo::semaphoreType.",
  partial: needsRecord,
  wordings: ["1.3.239:bcbbf81a"],
});

const fromTimeline = (info: VkImportSemaphoreFdInfoKHR): boolean => {
  const recorded = origin(info.fd).semaphoreType;
  // The types must match, so with no record the importer's type stands for the exporter's.
  const type = known(recorded) ? recorded : semaphore(info.semaphore).type;
  return type === VK_SEMAPHORE_TYPE_TIMELINE;
};

rule("VUID-VkImportSemaphoreFdInfoKHR-flags-03323", {
  on: "VkImportSemaphoreFdInfoKHR",
  when: (info) =>
    has(info.flags, VK_SEMAPHORE_IMPORT_TEMPORARY_BIT) && semaphoreHandleType(info.handleType).isDescriptor,
  require: (info) => !fromTimeline(info),
  found: (info) => `is ${info.flags}, but the payload imported into ${info.semaphore} is a timeline`,
  fix: "Import a timeline permanently, as OPAQUE_FD; import a SYNC_FD into a binary semaphore.",
  partial: "Without an origin record, the importing semaphore's type stands for the exporter's.",
  wordings: ["1.3.239:9dfe309f"],
});

rule("VUID-vkImportSemaphoreFdKHR-semaphore-01142", {
  on: "vkImportSemaphoreFdKHR",
  require: (args) => !semaphore(args.pImportSemaphoreFdInfo.semaphore).isProvenBusy,
  at: (args) => args.pImportSemaphoreFdInfo.semaphore,
  found: (args) => `${args.pImportSemaphoreFdInfo.semaphore} is used by a submission that has not finished`,
  fix: "Wait for that submission first, or keep one semaphore for each frame in flight.",
  partial: "Reported only if a fence or a timeline lets the driver confirm that the work is unfinished.",
  wordings: ["1.3.239:4e7a3103"],
});

rule("VKFD-import-refused", {
  on: "vkImportSemaphoreFdKHR",
  after: true,
  severity: "warning",
  when: (args) => !alreadyFaulted() && args.pImportSemaphoreFdInfo.fd !== -1,
  require: () => !wasRefusedByDriver(),
  at: (args) => args.pImportSemaphoreFdInfo.fd,
  found: (args) => refusal(`${args.pImportSemaphoreFdInfo.handleType}`, args.pImportSemaphoreFdInfo.fd),
  fix: checkImportSupport,
});
