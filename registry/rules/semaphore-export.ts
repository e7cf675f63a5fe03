// Exporting a semaphore's payload. The conditions exclude one another, so that one fault gives one message.
import { cannotExport, exportableAs } from "./external-sync.js";

const exportTypes = (info: VkSemaphoreCreateInfo): VkExternalSemaphoreHandleTypeFlags =>
  chained(info, "VkExportSemaphoreCreateInfo").handleTypes;

const typeOf = (info: VkSemaphoreCreateInfo): VkSemaphoreType =>
  chained(info, "VkSemaphoreTypeCreateInfo").semaphoreType;

const exportsCopy = (info: VkSemaphoreGetFdInfoKHR): boolean => semaphoreHandleType(info.handleType).byCopy;

const isBinary = (info: VkSemaphoreGetFdInfoKHR): boolean =>
  semaphore(info.semaphore).type === VK_SEMAPHORE_TYPE_BINARY;

const isSensibleType = (info: VkSemaphoreGetFdInfoKHR): boolean =>
  semaphoreHandleType(info.handleType).isDescriptor && (!exportsCopy(info) || isBinary(info));

const copiesBinary = (info: VkSemaphoreGetFdInfoKHR): boolean => exportsCopy(info) && isBinary(info);

rule("VUID-VkExportSemaphoreCreateInfo-handleTypes-01124", {
  on: "VkSemaphoreCreateInfo",
  require: (info) =>
    bits(exportTypes(info)).every((type) => {
      const { exportable, compatibleTypes } = semaphoreSupport(type, typeOf(info));
      return exportable && has(compatibleTypes, exportTypes(info));
    }),
  at: (info) => exportTypes(info),
  found: (info) => {
    const worksAlone = bits(exportTypes(info)).every((type) => semaphoreSupport(type, typeOf(info)).exportable);
    const kind = typeOf(info) === VK_SEMAPHORE_TYPE_TIMELINE ? "timeline semaphore" : "binary semaphore";
    return cannotExport(`${exportTypes(info)}`, worksAlone, kind);
  },
  fix: "Call vkGetPhysicalDeviceExternalSemaphoreProperties, and use only types that are exportable and compatible.",
  wordings: ["1.3.239:5d99e20f"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-handleType-03253", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => exportsCopy(info),
  require: (info) => isBinary(info),
  found: (info) =>
    `${info.handleType} is exported by copy, but ${info.semaphore} is of ${semaphore(info.semaphore).type}`,
  fix: "Export a timeline as OPAQUE_FD, or signal a binary semaphore as well and export that.",
  wordings: ["1.3.239:77acb0cb"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-handleType-01132", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => isSensibleType(info),
  require: (info) => has(semaphore(info.semaphore).exportTypes, info.handleType),
  found: (info) => {
    const types = semaphore(info.semaphore).exportTypes;
    return `is ${info.handleType}, but the payload of ${info.semaphore} ${exportableAs(`${types}`, types !== 0)}`;
  },
  fix: "Chain a VkExportSemaphoreCreateInfo with this handle type when creating the semaphore that the payload is from.",
  partial: "An imported payload has its exporter's types, which are unknown without an origin record.",
  wordings: ["1.3.239:b5bd894c"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-semaphore-01133", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => isSensibleType(info),
  require: (info) => !semaphore(info.semaphore).isAcquired,
  found: (info) => `${info.semaphore} has the temporary payload of a swapchain image's acquisition`,
  fix: "Wait on it in a submission that signals another semaphore, and export that one.",
  wordings: ["1.3.239:12eeb3c1"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-semaphore-01133", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => isSensibleType(info) && semaphore(info.semaphore).importType !== 0 && !alreadyFaulted(),
  require: (info) => {
    const { type, importType } = semaphore(info.semaphore);
    return has(semaphoreSupport(info.handleType, type).exportFromImportedTypes, importType);
  },
  found: (info) =>
    `${info.semaphore} has a payload imported as ${semaphore(info.semaphore).importType}, which the driver cannot ` +
    `export as ${info.handleType}`,
  fix: "Check exportFromImportedHandleTypes, or keep a duplicate of the descriptor that you imported.",
  wordings: ["1.3.239:12eeb3c1"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-handleType-01134", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => copiesBinary(info),
  require: (info) => !semaphore(info.semaphore).isProvenAwaited,
  found: (info) => `${info.handleType} is exported by copy, but a queue is waiting on ${info.semaphore}`,
  fix: "The export counts as the wait. Signal a second semaphore if a queue must wait too.",
  partial: "Reported only if a fence or a timeline lets the driver confirm that the wait is unfinished.",
  wordings: ["1.3.239:1379164f"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-handleType-01135", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => copiesBinary(info) && !alreadyFaulted(),
  require: (info) => semaphore(info.semaphore).hasSignal,
  found: (info) =>
    `${info.handleType} is exported by copy, but ${info.semaphore} is unsignaled and has no signal submitted`,
  fix: "Submit the signal first. Each export, like each wait, consumes one signal.",
  partial: "A payload that is shared by reference can be signaled elsewhere, so its state is unknown.",
  wordings: ["1.3.239:9aafd021"],
});

rule("VUID-VkSemaphoreGetFdInfoKHR-handleType-03254", {
  on: "VkSemaphoreGetFdInfoKHR",
  when: (info) => copiesBinary(info) && !alreadyFaulted(),
  require: (info) => !semaphore(info.semaphore).dependsOnUnsubmittedSignal,
  found: (info) => `the signal of ${info.semaphore} waits for a timeline value whose own signal has not been submitted`,
  fix: "Submit or host-signal the timeline value before the export.",
  partial: "A timeline that is shared can be signaled elsewhere, and only a queue's recent batches are remembered.",
  wordings: ["1.3.239:b1a6f9a9", "1.4.309:a31ccc64"],
});
