// What holds alike for semaphores and fences.
import { notAHandle, refusalOf, sourceOf } from "./bad-descriptors.js";
import { couldBeOpaque, isSyncFd, passAnOpenDescriptor } from "./descriptors.js";

export const importsOpaque = (info: VkImportSemaphoreFdInfoKHR | VkImportFenceFdInfoKHR): boolean =>
  handleType(info.handleType).isOpaque && couldBeOpaque(info.fd);

export const refusal = (type: string, fd: number): string => refusalOf(fd, type) + sourceOf(fd);

export const checkImportSupport =
  "Check that this is the descriptor that was exported, as this handle type, and that the driver can import that " +
  "type: `vkfd probe` tests it. An OPAQUE_FD needs the exporter's device and driver.";

export const cannotExport = (types: string, worksAlone: boolean, object: string): string =>
  worksAlone
    ? `the driver can export each of ${types}, but not all from one ${object}`
    : `the driver cannot export ${types} from a ${object}`;

export const exportableAs = (types: string, hasAny: boolean): string =>
  hasAny ? `was created to be exported only as ${types}` : "was not created exportable";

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
  found: (info) => notAHandle(info.fd, `${info.handleType}`),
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
