// External memory that is dedicated to one buffer or image, or has to be.
import { externalOnly, isExternal } from "./external-memory.js";

const dedication = (info: VkMemoryAllocateInfo): VkMemoryDedicatedAllocateInfo =>
  chained(info, "VkMemoryDedicatedAllocateInfo");

const isShared = (info: VkMemoryAllocateInfo): boolean =>
  chained(info, "VkExportMemoryAllocateInfo").handleTypes !== 0 ||
  chained(info, "VkImportMemoryFdInfoKHR").handleType !== 0;

rule("VUID-VkMemoryDedicatedAllocateInfo-image-01432", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).image !== VK_NULL_HANDLE && isShared(info),
  require: (info) => dedication(info).buffer === VK_NULL_HANDLE,
  at: (info) => dedication(info).image,
  found: (info) => `is ${dedication(info).image}, and buffer is ${dedication(info).buffer}`,
  fix: "Dedicate the memory to one of them, and set the other to VK_NULL_HANDLE.",
  partial: externalOnly,
  wordings: ["1.3.239:88fbf07c"],
});

rule("VUID-VkMemoryDedicatedAllocateInfo-image-01797", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).image !== VK_NULL_HANDLE && isShared(info),
  require: (info) => !image(dedication(info).image).isDisjoint,
  at: (info) => dedication(info).image,
  found: (info) => `${dedication(info).image} was created with VK_IMAGE_CREATE_DISJOINT_BIT`,
  fix: "Give each plane memory that is not dedicated. If all planes are in one file, drop the flag instead.",
  partial: externalOnly,
  wordings: ["1.3.239:9634dbd6"],
});

const sizeFromRequirements = "Take allocationSize from the memory requirements of the dedicated resource.";

const largerIsAllowed =
  externalOnly + " Older registries ask for the exact size; Khronos has since allowed more, so only less is reported.";

rule("VUID-VkMemoryDedicatedAllocateInfo-image-02964", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).image !== VK_NULL_HANDLE && isShared(info),
  require: (info) => info.allocationSize >= image(dedication(info).image).requiredSize,
  at: (info) => info.allocationSize,
  found: (info) =>
    `is ${info.allocationSize}, but ${dedication(info).image} needs ${image(dedication(info).image).requiredSize} bytes`,
  fix: sizeFromRequirements,
  partial: largerIsAllowed,
  wordings: ["1.3.239:3f6e2936", "1.4.309:3b6e44b9", "1.4.363:eb40e7e5"],
});

rule("VUID-VkMemoryDedicatedAllocateInfo-buffer-02965", {
  on: "VkMemoryAllocateInfo",
  when: (info) => dedication(info).buffer !== VK_NULL_HANDLE && isShared(info),
  require: (info) => info.allocationSize >= buffer(dedication(info).buffer).requiredSize,
  at: (info) => info.allocationSize,
  found: (info) =>
    `is ${info.allocationSize}, but ${dedication(info).buffer} needs ${buffer(dedication(info).buffer).requiredSize} bytes`,
  fix: sizeFromRequirements,
  partial: largerIsAllowed,
  wordings: ["1.3.239:8bde9950", "1.4.309:dbeed0a6", "1.4.363:06935c07"],
});

/** A type that is dedicated-only makes the requirement too, also on a driver that forgets to say so twice. */
const needsDedication = (bind: Bind): boolean => {
  const { importType } = memory(bind.memory);
  const { requiresDedicated, externalTypes, isPlane } = bound(bind);
  const isDeclaredImport = importType !== 0 && has(externalTypes, importType);
  return (
    isExternal(bind.memory) &&
    !isPlane &&
    ((known(requiresDedicated) && requiresDedicated) ||
      (isDeclaredImport && bound(bind).support(importType).dedicatedOnly))
  );
};

const lackOfDedication = (bind: Bind): string =>
  `${bound(bind).handle} requires a dedicated allocation, but ${bind.memory} is not dedicated to it`;

rule(["VUID-vkBindBufferMemory-buffer-01444", "VUID-VkBindBufferMemoryInfo-buffer-01444"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => needsDedication(bind),
  require: (bind) => memory(bind.memory).dedicatedBuffer === bind.buffer,
  found: (bind) => lackOfDedication(bind),
  fix: "Allocate or import the memory with a VkMemoryDedicatedAllocateInfo that names this buffer.",
  partial: externalOnly,
  wordings: ["1.3.239:ad1a39de"],
});

rule(["VUID-vkBindImageMemory-image-01445", "VUID-VkBindImageMemoryInfo-image-01445"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => needsDedication(bind),
  require: (bind) => memory(bind.memory).dedicatedImage === bind.image,
  found: (bind) => lackOfDedication(bind),
  fix: "Allocate or import the memory with a VkMemoryDedicatedAllocateInfo that names this image.",
  partial: externalOnly,
  wordings: ["1.3.239:e35da39b"],
});

/** Memory that is dedicated to something else is one fault, which the rules above report if they apply. */
const isReportedAbove = (bind: Bind): boolean => known(needsDedication(bind)) && needsDedication(bind);

const misuse = (bind: Bind, owner: string): string =>
  `${bind.memory} is dedicated to ${owner}, but ${bound(bind).handle} is bound to it at offset ${bind.memoryOffset}`;

const bindItsOwn =
  "Bind only the resource that the memory is dedicated to, at offset 0. For another, import the descriptor again.";

rule(["VUID-vkBindBufferMemory-memory-01508", "VUID-VkBindBufferMemoryInfo-memory-01508"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => isExternal(bind.memory) && memory(bind.memory).dedicatedBuffer !== VK_NULL_HANDLE,
  require: (bind) =>
    memory(bind.memory).dedicatedBuffer === bind.buffer ? bind.memoryOffset === 0 : isReportedAbove(bind),
  found: (bind) => misuse(bind, `${memory(bind.memory).dedicatedBuffer}`),
  fix: bindItsOwn,
  partial: externalOnly,
  wordings: ["1.3.239:723861f3"],
});

rule(["VUID-vkBindImageMemory-memory-02628", "VUID-VkBindImageMemoryInfo-memory-02628"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) =>
    isExternal(bind.memory) &&
    memory(bind.memory).dedicatedImage !== VK_NULL_HANDLE &&
    !device().enablesExtension("VK_NV_dedicated_allocation_image_aliasing"),
  require: (bind) =>
    memory(bind.memory).dedicatedImage === bind.image ? bind.memoryOffset === 0 : isReportedAbove(bind),
  found: (bind) => misuse(bind, `${memory(bind.memory).dedicatedImage}`),
  fix: bindItsOwn,
  partial: externalOnly + " Silent with VK_NV_dedicated_allocation_image_aliasing.",
  wordings: ["1.3.239:7d3ff6e9"],
});

rule(["VUID-vkBindBufferMemory-memory-10925", "VUID-VkBindBufferMemoryInfo-memory-10925"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => isExternal(bind.memory),
  require: (bind) => memory(bind.memory).dedicatedImage === VK_NULL_HANDLE || isReportedAbove(bind),
  found: (bind) => misuse(bind, `${memory(bind.memory).dedicatedImage}`),
  fix: bindItsOwn,
  partial: externalOnly,
  wordings: ["1.4.363:7e94a507"],
});

rule(["VUID-vkBindImageMemory-memory-10926", "VUID-VkBindImageMemoryInfo-memory-10926"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => isExternal(bind.memory),
  require: (bind) => memory(bind.memory).dedicatedBuffer === VK_NULL_HANDLE || isReportedAbove(bind),
  found: (bind) => misuse(bind, `${memory(bind.memory).dedicatedBuffer}`),
  fix: bindItsOwn,
  partial: externalOnly,
  wordings: ["1.4.363:42c4ac3e"],
});
