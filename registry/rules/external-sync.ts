// What holds alike for semaphores and fences.
import { couldBeOpaque, isSyncFd, passAnOpenDescriptor, whatItIs } from "./descriptors.js";

export const importsOpaque = (info: VkImportSemaphoreFdInfoKHR | VkImportFenceFdInfoKHR): boolean =>
  handleType(info.handleType).isOpaque && couldBeOpaque(info.fd);

export const refusal = (type: string, fd: number): string =>
  `the driver returned ${result()} for ${type}; ${whatItIs(fd)}\n    exporter: ${origin(fd).exporter}`;

export const checkImportSupport =
  "Check that the driver can import this handle type. The descriptor is still yours to close.";

rule(["VUID-VkImportSemaphoreFdInfoKHR-handleType-01143", "VUID-VkImportFenceFdInfoKHR-handleType-01464"], {
  on: ["VkImportSemaphoreFdInfoKHR", "VkImportFenceFdInfoKHR"],
  require: (info) => handleType(info.handleType).isDescriptor,
  found: (info) => `is ${info.handleType}, which is no file descriptor`,
  fix: "Import the descriptor as the type that it was exported as: OPAQUE_FD or SYNC_FD.",
  wordings: ["1.3.239:4a950f55", "1.3.239:5f5eb700"],
});

rule(["VUID-VkImportSemaphoreFdInfoKHR-fd-01544", "VUID-VkImportFenceFdInfoKHR-fd-01541"], {
  on: ["VkImportSemaphoreFdInfoKHR", "VkImportFenceFdInfoKHR"],
  when: (info) => handleType(info.handleType).isDescriptor,
  require: (info) => (handleType(info.handleType).isOpaque ? couldBeOpaque(info.fd) : isSyncFd(info.fd)),
  found: (info) => `${whatItIs(info.fd)}, so it is no ${info.handleType} handle`,
  fix: passAnOpenDescriptor,
  partial:
    "An OPAQUE_FD without an origin record is rejected only if no driver could use its kind; its UUIDs are unknown.",
  wordings: ["1.3.239:d426c8e6", "1.3.239:0fb72e92"],
});

rule(["VUID-VkSemaphoreGetFdInfoKHR-handleType-01136", "VUID-VkFenceGetFdInfoKHR-handleType-01456"], {
  on: ["VkSemaphoreGetFdInfoKHR", "VkFenceGetFdInfoKHR"],
  require: (info) => handleType(info.handleType).isDescriptor,
  found: (info) => `is ${info.handleType}, which is no file descriptor`,
  fix: "Export as OPAQUE_FD or SYNC_FD.",
  wordings: ["1.3.239:eaa924c7"],
});
