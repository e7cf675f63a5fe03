// Importing memory: the handle type, and what the descriptor is.
import { notAHandle, refusalOf, sourceOf, wasRefusedByDriver } from "./bad-descriptors.js";
import {
  couldBeOpaque,
  fromThisDriver,
  importedAs,
  importedFd,
  passAnOpenDescriptor,
  whatItCameFrom,
} from "./descriptors.js";
import { assumptionIf, judgedByOtherResources, resourceOf } from "./external-memory.js";

const importsDmaBuf = (info: VkMemoryAllocateInfo): boolean =>
  importedAs(info) === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT &&
  descriptor(importedFd(info)).kind === "dma-buf";

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00669", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => info.handleType !== 0,
  require: (info) => memoryHandleType(info.handleType).isDescriptor,
  found: (info) => `is ${info.handleType}, which is no file descriptor`,
  fix: "Import the descriptor as the type that it was exported as: OPAQUE_FD or DMA_BUF.",
  wordings: ["1.3.239:a44a2349"],
});

rule(["VUID-VkImportMemoryFdInfoKHR-handleType-09862", "VUID-VkImportMemoryFdInfoKHR-handleType-00667"], {
  on: "VkMemoryAllocateInfo",
  when: (info) => memoryHandleType(importedAs(info)).isDescriptor && !alreadyFaulted(),
  require: (info) => allocation(info).support(importedAs(info)).importable,
  assumes: (info) => assumptionIf(allocation(info).support(importedAs(info)).isSurmised),
  at: (info) => importedAs(info),
  found: (info) => `the driver cannot import ${importedAs(info)} for ${resourceOf(info)}`,
  fix: "Use a type for which the resource's VkExternalMemoryProperties have VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT.",
  partial: judgedByOtherResources,
  wordings: ["1.3.239:6a10cf2a", "1.4.363:25f647d7"],
});

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00670", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => memoryHandleType(info.handleType).isDescriptor,
  require: (info) =>
    memoryHandleType(info.handleType).isOpaque ? couldBeOpaque(info.fd) : descriptor(info.fd).kind === "dma-buf",
  at: (info) => info.fd,
  found: (info) => notAHandle(info.fd, `${info.handleType}`),
  fix: passAnOpenDescriptor,
  partial:
    "An OPAQUE_FD has no fixed kind, so one without an origin record is rejected only if no driver could use its kind.",
  wordings: ["1.3.239:3acb537c"],
});

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00670", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => memoryHandleType(info.handleType).isOpaque && couldBeOpaque(info.fd),
  require: (info) => origin(info.fd).objectClass === "memory",
  at: (info) => info.fd,
  found: (info) => `${whatItCameFrom(info.fd)}, not from memory`,
  fix: "Pass the descriptor from vkGetMemoryFdKHR. If several travel together, check their order.",
  wordings: ["1.3.239:3acb537c"],
});

rule("VUID-vkGetMemoryFdPropertiesKHR-handleType-00674", {
  on: "vkGetMemoryFdPropertiesKHR",
  require: (args) => !memoryHandleType(args.handleType).isOpaque,
  found: (args) => `is ${args.handleType}`,
  fix: "Do not query an OPAQUE_FD: import it with the size and memory type index of the allocation that exported it.",
  wordings: ["1.3.239:8a93c1b8"],
});

rule("VUID-vkGetMemoryFdPropertiesKHR-fd-00673", {
  on: "vkGetMemoryFdPropertiesKHR",
  require: (args) =>
    args.handleType === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT
      ? descriptor(args.fd).kind === "dma-buf"
      : couldBeOpaque(args.fd),
  found: (args) => notAHandle(args.fd, `${args.handleType}`),
  fix: "Pass an open dma-buf, and query it before the import consumes it.",
  partial:
    'Registries before 1.3.251 add "created outside of the Vulkan API"; Khronos withdrew that, so it is not checked.',
  wordings: ["1.3.239:f3ffc856", "1.4.309:a16070df"],
});

const hasRecord = (fd: number): boolean => known(origin(fd).objectClass);

// Nothing proves that a dma-buf is not Vulkan's: drivers allocate from the same heaps and DRM devices as GBM does.
rule("VUID-VkMemoryAllocateInfo-memoryTypeIndex-00648", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsDmaBuf(info) && !(hasRecord(importedFd(info)) && fromThisDriver(importedFd(info))),
  require: (info) => importedFile(importedFd(info)).allowsMemoryType(info.memoryTypeIndex),
  assumes: (info) =>
    hasRecord(importedFd(info))
      ? "memory from another Vulkan driver counts as created outside of Vulkan"
      : "the dma-buf was not exported by this Vulkan driver from memory of this type",
  found: (info) =>
    `is ${info.memoryTypeIndex}, which is not among the memoryTypeBits ` +
    `${hex(importedFile(importedFd(info)).memoryTypeBits)} that the driver gives for descriptor ${importedFd(info)}`,
  fix: "Choose an index that is in the memoryTypeBits of both vkGetMemoryFdPropertiesKHR and the resource.",
  wordings: ["1.3.239:7a34d593"],
});

rule("VKFD-dma-buf-too-small", {
  on: "VkMemoryAllocateInfo",
  severity: "warning",
  text: "An imported dma-buf should be at least as large as the allocation. Drivers refuse it, or fault past its end.",
  when: (info) => importsDmaBuf(info),
  require: (info) => descriptor(importedFd(info)).size >= info.allocationSize,
  at: (info) => info.allocationSize,
  found: (info) => `is ${info.allocationSize}, but the dma-buf has only ${descriptor(importedFd(info)).size} bytes`,
  fix: "Make the producer and the importer agree on format, modifier, pitch and height.",
});

rule("VKFD-import-needs-dedicated", {
  on: "VkMemoryAllocateInfo",
  severity: "warning",
  text: "A handle type with VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT should be imported into a dedicated allocation.",
  when: (info) => memoryHandleType(importedAs(info)).isDescriptor && !allocation(info).isDedicated,
  require: (info) => !allocation(info).support(importedAs(info)).dedicatedOnly,
  assumes: () => assumptionIf(true),
  at: (info) => importedAs(info),
  found: (info) => `this driver imports ${importedAs(info)} only into dedicated allocations, and this one is not`,
  fix: "Chain a VkMemoryDedicatedAllocateInfo that names the image or buffer.",
});

const wasRefused = (info: VkMemoryAllocateInfo): boolean =>
  importedAs(info) !== 0 && wasRefusedByDriver() && !alreadyFaulted();

const refusalWithSizes = (info: VkMemoryAllocateInfo): string => {
  const fd = importedFd(info);
  const { size } = descriptor(fd);
  const { memoryTypeBits } = importedFile(fd);
  return (
    refusalOf(fd, `${importedAs(info)}`) +
    (known(size) ? ` of ${size} bytes` : "") +
    `\n    allocationSize is ${info.allocationSize}, and memoryTypeIndex is ${info.memoryTypeIndex}` +
    (known(memoryTypeBits) ? `; the dma-buf's memoryTypeBits are ${hex(memoryTypeBits)}` : "")
  );
};

// The first of these that applies gives the advice.

rule("VKFD-import-refused", {
  on: "vkAllocateMemory",
  after: true,
  severity: "warning",
  text: "The driver refused an import that broke no rule that the layer can check.",
  when: (args) => wasRefused(args.pAllocateInfo),
  require: (args) => !importedFile(importedFd(args.pAllocateInfo)).isReadOnly,
  at: (args) => importedFd(args.pAllocateInfo),
  found: (args) =>
    `${refusalWithSizes(args.pAllocateInfo)}\n    The descriptor is read-only.${sourceOf(importedFd(args.pAllocateInfo))}`,
  fix: "Have the producer open or export the memory for writing too, with O_RDWR or DRM_RDWR: drivers may map it so.",
});

rule("VKFD-import-refused", {
  on: "vkAllocateMemory",
  after: true,
  when: (args) => wasRefused(args.pAllocateInfo),
  require: (args) => !hasRecord(importedFd(args.pAllocateInfo)),
  at: (args) => importedFd(args.pAllocateInfo),
  found: (args) => refusalWithSizes(args.pAllocateInfo) + sourceOf(importedFd(args.pAllocateInfo)),
  fix:
    "Check that this device can reach the exporter's memory and has room for it; `vkfd probe` tests the driver's " +
    "imports. A failed import leaves the descriptor with you.",
});

rule("VKFD-import-refused", {
  on: "vkAllocateMemory",
  after: true,
  when: (args) => wasRefused(args.pAllocateInfo),
  require: (args) => !importsDmaBuf(args.pAllocateInfo),
  at: (args) => importedFd(args.pAllocateInfo),
  found: (args) => refusalWithSizes(args.pAllocateInfo),
  fix:
    "Check that the producer put the buffer where this device can reach it: memory of another GPU often has to be " +
    "linear and in system memory. A failed import leaves the descriptor with you.",
});

rule("VKFD-import-refused", {
  on: "vkAllocateMemory",
  after: true,
  require: (args) => !wasRefused(args.pAllocateInfo),
  at: (args) => importedFd(args.pAllocateInfo),
  found: (args) => refusalWithSizes(args.pAllocateInfo) + sourceOf(importedFd(args.pAllocateInfo)),
  fix:
    "Check that this is the descriptor that was exported, on the same device and driver, with this size and memory " +
    "type. If the exporter is a Vulkan program that does not run under vkfd yet, running it so compares these for you.",
});
