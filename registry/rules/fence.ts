// Importing and exporting a fence's payload.
import { wasRefusedByDriver } from "./bad-descriptors.js";
import { exporterAndImporter, fromThisDriver, whatItCameFrom } from "./descriptors.js";
import { cannotExport, checkImportSupport, exportableAs, importsOpaque, refusal } from "./external-sync.js";

rule("VUID-VkExportFenceCreateInfo-handleTypes-01446", {
  on: "VkExportFenceCreateInfo",
  require: (info) =>
    bits(info.handleTypes).every((type) => {
      const { exportable, compatibleTypes } = fenceSupport(type);
      return exportable && has(compatibleTypes, info.handleTypes);
    }),
  found: (info) =>
    cannotExport(
      `${info.handleTypes}`,
      bits(info.handleTypes).every((type) => fenceSupport(type).exportable),
      "fence",
    ),
  fix: "Call vkGetPhysicalDeviceExternalFenceProperties, and use only types that are exportable and compatible.",
  wordings: ["1.3.239:cfdabde7"],
});

rule("VUID-VkImportFenceFdInfoKHR-handleType-07306", {
  on: "VkImportFenceFdInfoKHR",
  when: (info) => fenceHandleType(info.handleType).byCopy,
  require: (info) => has(info.flags, VK_FENCE_IMPORT_TEMPORARY_BIT),
  found: (info) => `${info.handleType} is imported by copy, but flags is ${info.flags}`,
  fix: "Add VK_FENCE_IMPORT_TEMPORARY_BIT to flags.",
  wordings: ["1.3.239:40e687d4"],
});

rule("VUID-VkImportFenceFdInfoKHR-fd-01541", {
  on: "VkImportFenceFdInfoKHR",
  when: (info) => importsOpaque(info),
  require: (info) => origin(info.fd).objectClass === "fence",
  found: (info) => `${whatItCameFrom(info.fd)}, not from a fence`,
  fix: "Pass the descriptor from vkGetFenceFdKHR. If several travel together, check their order.",
  wordings: ["1.3.239:0fb72e92"],
});

rule("VUID-VkImportFenceFdInfoKHR-fd-01541", {
  on: "VkImportFenceFdInfoKHR",
  when: (info) => importsOpaque(info) && origin(info.fd).objectClass === "fence",
  require: (info) => fromThisDriver(info.fd),
  found: (info) => `descriptor ${info.fd} was exported by another device or driver${exporterAndImporter(info.fd)}`,
  fix: "Use the same device and driver version on both sides, or share a SYNC_FD instead.",
  wordings: ["1.3.239:0fb72e92"],
});

rule("VUID-vkImportFenceFdKHR-fence-01463", {
  on: "vkImportFenceFdKHR",
  require: (args) => !fence(args.pImportFenceFdInfo.fence).isProvenBusy,
  at: (args) => args.pImportFenceFdInfo.fence,
  found: (args) => `${args.pImportFenceFdInfo.fence} belongs to a submission that has not finished`,
  fix: "Wait for the fence first, or import into another fence.",
  partial: "Reported only if the driver confirms that the work is unfinished, which a shared fence cannot show.",
  wordings: ["1.3.239:329f6397"],
});

rule("VKFD-import-refused", {
  on: "vkImportFenceFdKHR",
  after: true,
  severity: "warning",
  when: (args) => !alreadyFaulted() && args.pImportFenceFdInfo.fd !== -1,
  require: () => !wasRefusedByDriver(),
  at: (args) => args.pImportFenceFdInfo.fd,
  found: (args) => refusal(`${args.pImportFenceFdInfo.handleType}`, args.pImportFenceFdInfo.fd),
  fix: checkImportSupport,
});

rule("VUID-VkFenceGetFdInfoKHR-handleType-01453", {
  on: "VkFenceGetFdInfoKHR",
  when: (info) => fenceHandleType(info.handleType).isDescriptor,
  require: (info) => has(fence(info.fence).exportTypes, info.handleType),
  found: (info) => {
    const { exportTypes } = fence(info.fence);
    return `is ${info.handleType}, but the payload of ${info.fence} ${exportableAs(`${exportTypes}`, exportTypes !== 0)}`;
  },
  fix: "Chain a VkExportFenceCreateInfo with this handle type when creating the fence that the payload is from.",
  partial: "An imported payload has its exporter's types, which are unknown without an origin record.",
  wordings: ["1.3.239:68b49d1a"],
});

rule("VUID-VkFenceGetFdInfoKHR-fence-01455", {
  on: "VkFenceGetFdInfoKHR",
  when: (info) => fenceHandleType(info.handleType).isDescriptor,
  require: (info) => !fence(info.fence).isAcquired,
  found: (info) => `${info.fence} has the temporary payload of a swapchain image's acquisition`,
  fix: "Acquire with a semaphore, wait on it in a submission, and export that submission's fence.",
  wordings: ["1.3.239:3db24b12"],
});

rule("VUID-VkFenceGetFdInfoKHR-fence-01455", {
  on: "VkFenceGetFdInfoKHR",
  when: (info) => fence(info.fence).importType !== 0 && !alreadyFaulted(),
  require: (info) => has(fenceSupport(info.handleType).exportFromImportedTypes, fence(info.fence).importType),
  found: (info) =>
    `${info.fence} has a payload imported as ${fence(info.fence).importType}, which the driver cannot export as ` +
    `${info.handleType}`,
  fix: "Check exportFromImportedHandleTypes, or keep a duplicate of the descriptor that you imported.",
  wordings: ["1.3.239:3db24b12"],
});

rule("VUID-VkFenceGetFdInfoKHR-handleType-01454", {
  on: "VkFenceGetFdInfoKHR",
  when: (info) => fenceHandleType(info.handleType).byCopy && !alreadyFaulted(),
  require: (info) => fence(info.fence).hasSignal,
  found: (info) =>
    `${info.handleType} is exported by copy, but ${info.fence} is unsignaled and has no signal submitted`,
  fix: "Submit with the fence first. Each export resets it.",
  partial: "A payload that is shared by reference can be signaled elsewhere, so its state is unknown.",
  wordings: ["1.3.239:5ad15ff8"],
});
