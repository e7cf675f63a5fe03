// Rules on an allocation that only its binding can prove: until then, memory that is not dedicated has no resource.
import { supportByType } from "./external-memory.js";

/** A type that the resource did not declare, or that the driver has no use for, has been reported already. */
const isUsableWith = (bind: Bind, type: VkExternalMemoryHandleTypeFlagBits): boolean => {
  const { compatibleTypes } = bound(bind).support(type);
  return has(bound(bind).externalTypes, type) && known(compatibleTypes) && compatibleTypes !== 0;
};

const queryFeatures =
  "Query this resource's VkExternalMemoryProperties, and use a handle type that has the feature that you need.";

rule("VUID-VkMemoryAllocateInfo-pNext-00639", {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated && !bound(bind).isPlane,
  require: (bind) =>
    !bits(memory(bind.memory).exportTypes).some(
      (type) => isUsableWith(bind, type) && bound(bind).support(type).dedicatedOnly,
    ),
  at: (bind) => bind.memory,
  found: (bind) =>
    `${bind.memory} is not dedicated, but the driver can export ${bound(bind).handle} as ` +
    `${memory(bind.memory).exportTypes} only from a dedicated allocation`,
  fix: "Allocate the memory with a VkMemoryDedicatedAllocateInfo that names the resource.",
  wordings: ["1.3.239:b8ef7b5b", "1.4.309:f9cbf71c"],
});

rule(["VUID-VkExportMemoryAllocateInfo-handleTypes-09860", "VUID-VkExportMemoryAllocateInfo-handleTypes-00656"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  // The resource need not support the types that it did not declare: they may be for others in the same memory.
  require: (bind) =>
    bits(memory(bind.memory).exportTypes).every(
      (type) => !isUsableWith(bind, type) || bound(bind).support(type).exportable,
    ),
  at: (bind) => bind.memory,
  found: (bind) =>
    `${bind.memory} was allocated for export as ${memory(bind.memory).exportTypes}, which the driver does not ` +
    `support for ${bound(bind).handle}${supportByType(bound(bind), bound(bind).externalTypes)}`,
  fix: queryFeatures,
  wordings: ["1.3.239:0874815c", "1.4.363:da6a4a6d"],
});

rule(["VUID-VkImportMemoryFdInfoKHR-handleType-09862", "VUID-VkImportMemoryFdInfoKHR-handleType-00667"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => {
    const { importType, isDedicated } = memory(bind.memory);
    return (
      importType !== 0 && memoryHandleType(importType).isDescriptor && !isDedicated && isUsableWith(bind, importType)
    );
  },
  require: (bind) => bound(bind).support(memory(bind.memory).importType).importable,
  at: (bind) => bind.memory,
  found: (bind) =>
    `${bind.memory} was imported as ${memory(bind.memory).importType}, but the driver cannot import that type for ` +
    `${bound(bind).handle}`,
  fix: queryFeatures,
  wordings: ["1.3.239:6a10cf2a", "1.4.363:25f647d7"],
});
