// Importing memory: comparing the import with the record of its export.
import { exporterAndImporter, fromThisDriver, importedAs, importedFd, needsRecord } from "./descriptors.js";
import { bufferDifferences, imageDifferences, sameBuffer, sameButForFormat } from "./parameters.js";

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

/**
 * lavapipe puts its release into deviceUUID and not into driverUUID. The cure is then still to match the drivers.
 * A GPU keeps its deviceUUID from one release to the next, so there another one is another GPU.
 */
const isOtherReleaseOfThisDriver = (fd: number): boolean => {
  const mesasSoftwareDevice = 0x10005;
  return origin(fd).sameDriver && !origin(fd).sameRelease && device().vendorId === mesasSoftwareDevice;
};

const dmaBuf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

/** Whoever may import a dma-buf may export that same file as its own memory, which still has the first record. */
const mayBeRelayed = (fd: number): boolean =>
  descriptor(fd).kind === "dma-buf" &&
  (!known(memoryExportTypes(fd)) || has(memoryExportTypes(fd), dmaBuf)) &&
  device().supportsExtension("VK_EXT_external_memory_dma_buf");

const notRelayed = "no process without the layer imported this dma-buf and exported it again";

const unlessRelayed = (fd: number): string => (mayBeRelayed(fd) ? notRelayed : "");

const exporterOf = (info: VkMemoryAllocateInfo): string => `\n    exporter: ${origin(importedFd(info)).exporter}`;

const dedication = (info: VkMemoryAllocateInfo): VkMemoryDedicatedAllocateInfo =>
  chained(info, "VkMemoryDedicatedAllocateInfo");

/** The record alone says whether it was OPAQUE_FD, and memory that was not must have been a dma-buf. */
const wasExportableAs = (type: VkExternalMemoryHandleTypeFlagBits, fd: number): boolean =>
  memoryHandleType(type).isOpaque ? origin(fd).isOpaque : !origin(fd).isOpaque || has(memoryExportTypes(fd), type);

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00670", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) =>
    memoryHandleType(info.handleType).isDescriptor && origin(info.fd).objectClass === "memory" && !alreadyFaulted(),
  require: (info) => wasExportableAs(info.handleType, info.fd),
  // Even opaque memory may be imported as that, and come out as a dma-buf.
  assumes: (info) => (descriptor(info.fd).kind === "dma-buf" ? notRelayed : ""),
  found: (info) =>
    `is ${info.handleType}, but descriptor ${info.fd} was exported from memory that is exportable only as ` +
    (known(memoryExportTypes(info.fd)) ? `${memoryExportTypes(info.fd)}` : "another type") +
    `\n    exporter: ${origin(info.fd).exporter}`,
  fix: "Import the descriptor as the type that it was exported as, even if this driver takes either.",
  wordings: ["1.3.239:3acb537c"],
});

rule("VUID-VkImportMemoryFdInfoKHR-fd-00668", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => isOpaqueMemory(info.handleType, info.fd) && !isOtherReleaseOfThisDriver(info.fd),
  require: (info) => origin(info.fd).sameDevice,
  assumes: (info) => unlessRelayed(info.fd),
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
  assumes: (info) => unlessRelayed(info.fd),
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
  assumes: (info) => unlessRelayed(importedFd(info)),
  found: (info) => {
    const fd = importedFd(info);
    const exported = origin(fd);
    return (
      `the import has allocationSize ${info.allocationSize} and memoryTypeIndex ${info.memoryTypeIndex}, ` +
      `but descriptor ${fd} was exported from memory with allocationSize ${exported.allocationSize} and ` +
      `memoryTypeIndex ${exported.memoryTypeIndex}` +
      exporterOf(info)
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
  assumes: (info) => unlessRelayed(importedFd(info)),
  found: (info) =>
    `descriptor ${importedFd(info)} was exported on another list of physical devices: the exporter's has ` +
    `${origin(importedFd(info)).groupSize}, this one has ${device().groupSize}` +
    exporterOf(info),
  fix: "Create both devices from the same physical devices, in the same order.",
  partial: needsRecord,
  wordings: ["1.3.239:45a881e4"],
});

rule("VUID-VkMemoryAllocateInfo-None-00643", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsOwnMemory(info) && origin(importedFd(info)).sameDeviceGroup,
  require: (info) => allocation(info).deviceMask === origin(importedFd(info)).deviceMask,
  assumes: (info) => unlessRelayed(importedFd(info)),
  found: (info) =>
    `the device mask is ${allocation(info).deviceMask}, but descriptor ${importedFd(info)} was exported from memory ` +
    `with the mask ${origin(importedFd(info)).deviceMask}` +
    exporterOf(info),
  fix: "Give VkMemoryAllocateFlagsInfo the exporter's deviceMask.",
  partial: needsRecord,
  wordings: ["1.3.239:0ddc2659"],
});

const howDedicationDiffers = (fd: number, wanted: string, differences: string): string =>
  `descriptor ${fd} was exported from memory that is dedicated to ${origin(fd).dedicatedTo}` +
  (origin(fd).dedicatedTo === wanted ? ` with other creation parameters${differences}` : "");

const comparesParameters = needsRecord + " Of the chain, it holds the format list, stencil usage and 64-bit masks.";

rule("VUID-VkMemoryDedicatedAllocateInfo-image-01878", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).image !== VK_NULL_HANDLE && importsOwnOpaqueMemory(info),
  require: (info) => {
    const fd = importedFd(info);
    const handle = dedication(info).image;
    const isIdentical = (ours: DescribedImage, theirs: DescribedImage): boolean =>
      known(ours.format === theirs.format)
        ? ours.format === theirs.format && sameButForFormat(ours, theirs)
        : origin(fd).resourceSignature === image(handle).signature;
    return origin(fd).dedicatedTo === "an image" && isIdentical(describedImage(handle), exportedImage(fd));
  },
  assumes: (info) => unlessRelayed(importedFd(info)),
  at: (info) => dedication(info).image,
  found: (info) => {
    const fd = importedFd(info);
    const ours = describedImage(dedication(info).image);
    const theirs = exportedImage(fd);
    const differences = known(ours.format === theirs.format) ? imageDifferences(ours, theirs) : "";
    return `is ${dedication(info).image}, but ${howDedicationDiffers(fd, "an image", differences)}${exporterOf(info)}`;
  },
  fix: "Make the allocation dedicated on both sides, to images created with the same parameters.",
  partial: comparesParameters,
  wordings: ["1.3.239:8c74de0b"],
});

rule("VUID-VkMemoryDedicatedAllocateInfo-buffer-01879", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).buffer !== VK_NULL_HANDLE && importsOwnOpaqueMemory(info),
  require: (info) => {
    const fd = importedFd(info);
    const handle = dedication(info).buffer;
    const isIdentical = (ours: DescribedBuffer, theirs: DescribedBuffer): boolean =>
      known(ours.size === theirs.size)
        ? sameBuffer(ours, theirs)
        : origin(fd).resourceSignature === buffer(handle).signature;
    return origin(fd).dedicatedTo === "a buffer" && isIdentical(describedBuffer(handle), exportedBuffer(fd));
  },
  assumes: (info) => unlessRelayed(importedFd(info)),
  at: (info) => dedication(info).buffer,
  found: (info) => {
    const fd = importedFd(info);
    const ours = describedBuffer(dedication(info).buffer);
    const theirs = exportedBuffer(fd);
    const differences = known(ours.size === theirs.size) ? bufferDifferences(ours, theirs) : "";
    return `is ${dedication(info).buffer}, but ${howDedicationDiffers(fd, "a buffer", differences)}${exporterOf(info)}`;
  },
  fix: "Make the allocation dedicated on both sides, to buffers created with the same parameters.",
  partial: comparesParameters,
  wordings: ["1.3.239:5c757538"],
});
