// Allocating memory that is imported or exportable.
import { allTogether, assumptionIf, judgedByOtherResources, resourceOf, supportByType } from "./external-memory.js";

const exportTypes = (info: VkMemoryAllocateInfo): VkExternalMemoryHandleTypeFlags =>
  chained(info, "VkExportMemoryAllocateInfo").handleTypes;

const importCount = (info: VkMemoryAllocateInfo): number =>
  count(allChained(info, "VkImportMemoryFdInfoKHR"), (fd) => fd.handleType !== 0) +
  count(allChained(info, "VkImportMemoryHostPointerInfoEXT"), (host) => host.handleType !== 0);

rule("VUID-VkMemoryAllocateInfo-None-06657", {
  on: "VkMemoryAllocateInfo",
  require: (info) => importCount(info) <= 1,
  at: (info) => info.pNext,
  found: (info) => `defines ${importCount(info)} imports`,
  fix: "Keep one import struct in the chain, or set the other's handleType to 0.",
  wordings: ["1.3.239:078815aa"],
});

rule("VUID-VkMemoryAllocateInfo-allocationSize-07899", {
  on: "VkMemoryAllocateInfo",
  when: (info) => bits(exportTypes(info)).some((type) => memoryHandleType(type).isDescriptor),
  require: (info) => info.allocationSize > 0,
  found: (info) => `is 0, for memory that is exportable as ${exportTypes(info)}`,
  fix: "Take allocationSize from the resource's memory requirements.",
  wordings: ["1.4.309:9c2baf80"],
});

rule("VUID-VkMemoryAllocateInfo-opaqueCaptureAddress-03333", {
  on: "VkMemoryAllocateInfo",
  when: (info) => allocation(info).importType !== 0,
  require: (info) => chained(info, "VkMemoryOpaqueCaptureAddressAllocateInfo").opaqueCaptureAddress === 0,
  at: (info) => chained(info, "VkMemoryOpaqueCaptureAddressAllocateInfo").opaqueCaptureAddress,
  found: (info) => {
    const { opaqueCaptureAddress } = chained(info, "VkMemoryOpaqueCaptureAddressAllocateInfo");
    return `is ${opaqueCaptureAddress}, in an import of ${allocation(info).importType}`;
  },
  fix: "Set opaqueCaptureAddress to 0: imported memory cannot be placed.",
  wordings: ["1.3.239:9a3b1bd9"],
});

rule("VUID-VkMemoryAllocateFlagsInfo-flags-10760", {
  on: "VkMemoryAllocateInfo",
  when: (info) => allocation(info).importType !== 0,
  require: (info) => !has(chained(info, "VkMemoryAllocateFlagsInfo").flags, VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT),
  at: (info) => chained(info, "VkMemoryAllocateFlagsInfo").flags,
  found: (info) =>
    `is ${chained(info, "VkMemoryAllocateFlagsInfo").flags}, in an import of ${allocation(info).importType}`,
  fix: "Drop VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT: imported memory keeps its contents.",
  wordings: ["1.4.363:a8c8a2fb"],
});

rule("VUID-VkMemoryAllocateInfo-None-12523", {
  on: "VkMemoryAllocateInfo",
  when: (info) => allocation(info).importType === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT,
  require: (info) => allocation(info).instanceCount <= 1,
  found: (info) => `imports a dma-buf into ${allocation(info).instanceCount} instances`,
  fix: "Chain a VkMemoryAllocateFlagsInfo with a deviceMask of one device.",
  wordings: ["1.4.363:097b8fa8"],
});

const cannotExport = (info: VkMemoryAllocateInfo, type: VkExternalMemoryHandleTypeFlagBits): boolean => {
  const { exportable, compatibleTypes } = allocation(info).support(type);
  return known(exportable) && !(exportable && has(compatibleTypes, exportTypes(info)));
};

rule(["VUID-VkExportMemoryAllocateInfo-handleTypes-09860", "VUID-VkExportMemoryAllocateInfo-handleTypes-00656"], {
  on: "VkMemoryAllocateInfo",
  require: (info) => !bits(exportTypes(info)).some((type) => cannotExport(info, type)),
  assumes: (info) =>
    assumptionIf(
      bits(exportTypes(info)).every((type) => !cannotExport(info, type) || allocation(info).support(type).isSurmised),
    ),
  at: (info) => exportTypes(info),
  found: (info) =>
    `the driver cannot export ${allTogether(exportTypes(info))} from ${resourceOf(info)}` +
    supportByType(allocation(info), exportTypes(info)),
  fix: "Ask only for types that the resource's VkExternalMemoryProperties give as exportable and as compatible with each other.",
  partial: judgedByOtherResources,
  wordings: ["1.3.239:0874815c", "1.4.363:da6a4a6d"],
});

rule("VUID-VkMemoryAllocateInfo-pNext-00639", {
  on: "VkMemoryAllocateInfo",
  when: (info) => exportTypes(info) !== 0 && !allocation(info).isDedicated,
  require: (info) =>
    !bits(exportTypes(info)).some((type) => {
      const { dedicatedOnly } = allocation(info).support(type);
      return known(dedicatedOnly) && dedicatedOnly;
    }),
  assumes: () => assumptionIf(true),
  found: (info) => `names no dedicated image or buffer, but exporting ${exportTypes(info)} needs one on this driver`,
  fix: "Chain a VkMemoryDedicatedAllocateInfo that names the image or buffer.",
  partial: judgedByOtherResources,
  wordings: ["1.3.239:b8ef7b5b", "1.4.309:f9cbf71c"],
});
