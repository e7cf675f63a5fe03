// Exporting memory.

rule("VUID-VkMemoryGetFdInfoKHR-handleType-00672", {
  on: "VkMemoryGetFdInfoKHR",
  require: (info) => memoryHandleType(info.handleType).isDescriptor,
  found: (info) => `is ${info.handleType}, which is no file descriptor`,
  fix: "Export as OPAQUE_FD or DMA_BUF.",
  wordings: ["1.3.239:b869cc36"],
});

rule("VUID-VkMemoryGetFdInfoKHR-handleType-00671", {
  on: "VkMemoryGetFdInfoKHR",
  when: (info) => memoryHandleType(info.handleType).isDescriptor,
  require: (info) => has(memory(info.memory).exportTypes, info.handleType),
  found: (info) => {
    const { exportTypes } = memory(info.memory);
    const purpose = exportTypes === 0 ? "not allocated for export" : `allocated for export only as ${exportTypes}`;
    return `is ${info.handleType}, but ${info.memory} was ${purpose}`;
  },
  fix: "Chain a VkExportMemoryAllocateInfo with this handle type when allocating the memory.",
  wordings: ["1.3.239:1f12680a"],
});

rule("VUID-VkMemoryGetFdInfoKHR-handleType-12524", {
  on: "VkMemoryGetFdInfoKHR",
  when: (info) => info.handleType === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT,
  require: (info) => memory(info.memory).instanceCount <= 1,
  found: (info) => `is ${info.handleType}, but ${info.memory} has ${memory(info.memory).instanceCount} instances`,
  fix: "Allocate the memory with a deviceMask of one device.",
  wordings: ["1.4.363:fbd15c6b"],
});
