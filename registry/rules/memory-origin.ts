// Importing memory: comparing the import with the record of its export.
import { exporterAndImporter, fromThisDriver, importedAs, importedFd, needsRecord } from "./descriptors.js";

/** A driver that imports another's dma-buf may export that same file as its own OPAQUE_FD, hence the last test. */
const isOpaqueMemory = (type: VkExternalMemoryHandleTypeFlagBits, fd: number): boolean =>
  memoryHandleType(type).isOpaque && origin(fd).objectClass === "memory" && origin(fd).isOpaque;

/** With another device or driver, that is the one fault: sizes and memory types are not comparable. */
const importsOwnOpaqueMemory = (info: VkMemoryAllocateInfo): boolean => {
  const fd = importedFd(info);
  return isOpaqueMemory(importedAs(info), fd) && fromThisDriver(fd);
};

/** A dma-buf from another GPU is ordinary use. */
const importsOwnMemory = (info: VkMemoryAllocateInfo): boolean => {
  const fd = importedFd(info);
  return memoryHandleType(importedAs(info)).isDescriptor && origin(fd).objectClass === "memory" && fromThisDriver(fd);
};

/** lavapipe puts its release into deviceUUID and not into driverUUID. The cure is then still to match the drivers. */
const isOtherReleaseOfThisDriver = (fd: number): boolean => origin(fd).sameDriver && !origin(fd).sameRelease;

const dedication = (info: VkMemoryAllocateInfo): VkMemoryDedicatedAllocateInfo =>
  chained(info, "VkMemoryDedicatedAllocateInfo");

rule("VUID-VkImportMemoryFdInfoKHR-fd-00668", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => isOpaqueMemory(info.handleType, info.fd) && !isOtherReleaseOfThisDriver(info.fd),
  require: (info) => origin(info.fd).sameDevice,
  found: (info) => `descriptor ${info.fd} was exported on another physical device${exporterAndImporter(info.fd)}`,
  fix: "Pick the physical device whose deviceUUID is the exporter's, or share a dma-buf instead.",
  partial: needsRecord + " A dma-buf from another device is ordinary use, and is not reported.",
  wordings: ["1.3.239:ebda66af"],
});

rule("VUID-VkImportMemoryFdInfoKHR-fd-01746", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) =>
    isOpaqueMemory(info.handleType, info.fd) && (origin(info.fd).sameDevice || isOtherReleaseOfThisDriver(info.fd)),
  require: (info) => fromThisDriver(info.fd),
  found: (info) =>
    `descriptor ${info.fd} was exported by another driver, or another version of this one${exporterAndImporter(info.fd)}`,
  fix: "Run the same driver version on both sides (a sandbox often has its own), or share a dma-buf instead.",
  partial: needsRecord,
  wordings: ["1.3.239:0a2a30f9"],
});

coveredBy("VUID-VkImportMemoryFdInfoKHR-fd-01520", {
  by: ["VUID-VkImportMemoryFdInfoKHR-fd-00668", "VUID-VkImportMemoryFdInfoKHR-fd-01746"],
  note: "For descriptors, the table's only requirements are that deviceUUID and driverUUID match.",
  wordings: ["1.3.239:26ce93e7"],
});

rule("VUID-VkMemoryAllocateInfo-allocationSize-01742", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsOwnOpaqueMemory(info),
  require: (info) => {
    const exported = origin(importedFd(info));
    return info.allocationSize === exported.allocationSize && info.memoryTypeIndex === exported.memoryTypeIndex;
  },
  found: (info) => {
    const fd = importedFd(info);
    const exported = origin(fd);
    return (
      `the import has allocationSize ${info.allocationSize} and memoryTypeIndex ${info.memoryTypeIndex}, ` +
      `but descriptor ${fd} was exported from memory with allocationSize ${exported.allocationSize} and ` +
      `memoryTypeIndex ${exported.memoryTypeIndex}`
    );
  },
  fix: "Send the exporter's allocationSize and memoryTypeIndex along with the descriptor, and use those.",
  partial: needsRecord,
  wordings: ["1.3.239:9f6984e2"],
});

rule("VUID-VkMemoryAllocateInfo-None-00644", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsOwnMemory(info),
  require: (info) => origin(importedFd(info)).sameDeviceGroup,
  found: (info) =>
    `descriptor ${importedFd(info)} was exported on another list of physical devices: the exporter's has ` +
    `${origin(importedFd(info)).groupSize}, this one has ${device().groupSize}`,
  fix: "Create both devices from the same physical devices, in the same order.",
  partial: needsRecord,
  wordings: ["1.3.239:45a881e4"],
});

rule("VUID-VkMemoryAllocateInfo-None-00643", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsOwnMemory(info) && origin(importedFd(info)).sameDeviceGroup,
  require: (info) => allocation(info).deviceMask === origin(importedFd(info)).deviceMask,
  found: (info) =>
    `the device mask is ${allocation(info).deviceMask}, but descriptor ${importedFd(info)} was exported from memory ` +
    `with the mask ${origin(importedFd(info)).deviceMask}`,
  fix: "Give VkMemoryAllocateFlagsInfo the exporter's deviceMask.",
  partial: needsRecord,
  wordings: ["1.3.239:0ddc2659"],
});

const howDedicationDiffers = (fd: number, wanted: string): string =>
  `descriptor ${fd} was exported from memory that is dedicated to ${origin(fd).dedicatedTo}` +
  (origin(fd).dedicatedTo === wanted ? " with other creation parameters" : "");

const comparesDigests = needsRecord + " It holds a digest of the creation parameters, but not of their pNext chain.";

rule("VUID-VkMemoryDedicatedAllocateInfo-image-01878", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).image !== VK_NULL_HANDLE && importsOwnOpaqueMemory(info),
  require: (info) => {
    const { dedicatedTo, resourceSignature } = origin(importedFd(info));
    return dedicatedTo === "an image" && resourceSignature === image(dedication(info).image).signature;
  },
  at: (info) => dedication(info).image,
  found: (info) => `is ${dedication(info).image}, but ${howDedicationDiffers(importedFd(info), "an image")}`,
  fix: "Make the allocation dedicated on both sides, to images created with the same parameters.",
  partial: comparesDigests,
  wordings: ["1.3.239:8c74de0b"],
});

rule("VUID-VkMemoryDedicatedAllocateInfo-buffer-01879", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).buffer !== VK_NULL_HANDLE && importsOwnOpaqueMemory(info),
  require: (info) => {
    const { dedicatedTo, resourceSignature } = origin(importedFd(info));
    return dedicatedTo === "a buffer" && resourceSignature === buffer(dedication(info).buffer).signature;
  },
  at: (info) => dedication(info).buffer,
  found: (info) => `is ${dedication(info).buffer}, but ${howDedicationDiffers(importedFd(info), "a buffer")}`,
  fix: "Make the allocation dedicated on both sides, to buffers created with the same parameters.",
  partial: comparesDigests,
  wordings: ["1.3.239:5c757538"],
});
