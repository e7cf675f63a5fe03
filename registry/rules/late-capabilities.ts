// Rules on an allocation that only its binding can decide: until then, memory that is not dedicated has no resource.
// Each leaves out what common resources had already shown at allocation, so that one fault gives one message.

const lacksDedication = (handle: VkDeviceMemory, resource: ResourceFacts): boolean =>
  bits(memory(handle).exportTypes).some(
    (type) =>
      has(resource.externalTypes, type) && resource.support(type).dedicatedOnly && !commonSupport(type).dedicatedOnly,
  );

const cannotExport = (handle: VkDeviceMemory, resource: ResourceFacts): boolean =>
  bits(memory(handle).exportTypes).some(
    (type) => has(resource.externalTypes, type) && !resource.support(type).exportable && commonSupport(type).exportable,
  );

const cannotImport = (type: VkExternalMemoryHandleTypeFlagBits, resource: ResourceFacts): boolean =>
  memoryHandleType(type).isDescriptor && !resource.support(type).importable && commonSupport(type).importable;

const dedicate = "Allocate the memory with a VkMemoryDedicatedAllocateInfo that names the resource.";
const querySupport = "Query this resource's external memory features, and use a handle type that has the one you need.";

rule("VUID-VkMemoryAllocateInfo-pNext-00639", {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !lacksDedication(bind.memory, buffer(bind.buffer)),
  at: (bind) => bind.memory,
  found: (bind) =>
    `${bind.memory} is not dedicated, as exporting ${bind.buffer} as ${memory(bind.memory).exportTypes} needs`,
  fix: dedicate,
  wordings: ["1.3.239:b8ef7b5b", "1.4.309:f9cbf71c"],
});

rule("VUID-VkMemoryAllocateInfo-pNext-00639", {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !lacksDedication(bind.memory, image(bind.image)),
  at: (bind) => bind.memory,
  found: (bind) =>
    `${bind.memory} is not dedicated, as exporting ${bind.image} as ${memory(bind.memory).exportTypes} needs`,
  fix: dedicate,
  wordings: ["1.3.239:b8ef7b5b", "1.4.309:f9cbf71c"],
});

rule(["VUID-VkExportMemoryAllocateInfo-handleTypes-09860", "VUID-VkExportMemoryAllocateInfo-handleTypes-00656"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !cannotExport(bind.memory, buffer(bind.buffer)),
  at: (bind) => bind.memory,
  found: (bind) => `${bind.memory} is exportable as ${memory(bind.memory).exportTypes}, but ${bind.buffer} is not`,
  fix: querySupport,
  wordings: ["1.3.239:0874815c", "1.4.363:da6a4a6d"],
});

rule(["VUID-VkExportMemoryAllocateInfo-handleTypes-09860", "VUID-VkExportMemoryAllocateInfo-handleTypes-00656"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !cannotExport(bind.memory, image(bind.image)),
  at: (bind) => bind.memory,
  found: (bind) => `${bind.memory} is exportable as ${memory(bind.memory).exportTypes}, but ${bind.image} is not`,
  fix: querySupport,
  wordings: ["1.3.239:0874815c", "1.4.363:da6a4a6d"],
});

rule(["VUID-VkImportMemoryFdInfoKHR-handleType-09862", "VUID-VkImportMemoryFdInfoKHR-handleType-00667"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !cannotImport(memory(bind.memory).importType, buffer(bind.buffer)),
  at: (bind) => bind.memory,
  found: (bind) => `${bind.memory} was imported as ${memory(bind.memory).importType}, which ${bind.buffer} cannot be`,
  fix: querySupport,
  wordings: ["1.3.239:6a10cf2a", "1.4.363:25f647d7"],
});

rule(["VUID-VkImportMemoryFdInfoKHR-handleType-09862", "VUID-VkImportMemoryFdInfoKHR-handleType-00667"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => !memory(bind.memory).isDedicated,
  require: (bind) => !cannotImport(memory(bind.memory).importType, image(bind.image)),
  at: (bind) => bind.memory,
  found: (bind) => `${bind.memory} was imported as ${memory(bind.memory).importType}, which ${bind.image} cannot be`,
  fix: querySupport,
  wordings: ["1.3.239:6a10cf2a", "1.4.363:25f647d7"],
});
