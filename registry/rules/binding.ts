// Binding external memory to buffers and images. Other memory is left to the Khronos layer.

const isExternal = (handle: VkDeviceMemory): boolean => {
  const { exportTypes, importType } = memory(handle);
  return exportTypes !== 0 || importType !== 0;
};

const exportMatches = (handle: VkDeviceMemory, resource: ResourceFacts): boolean => {
  const { exportTypes } = memory(handle);
  return exportTypes === 0 || overlaps(exportTypes, resource.externalTypes);
};

const importMatches = (handle: VkDeviceMemory, resource: ResourceFacts): boolean =>
  has(resource.externalTypes, memory(handle).importType);

const exportMismatch = (handle: VkDeviceMemory, name: string, resource: ResourceFacts): string =>
  `${handle} is exportable as ${memory(handle).exportTypes}, but ${name} was created with the handle types ` +
  `${resource.externalTypes}`;

const importMismatch = (handle: VkDeviceMemory, name: string, resource: ResourceFacts): string =>
  `${handle} was imported as ${memory(handle).importType}, but ${name} was created with the handle types ` +
  `${resource.externalTypes}`;

const declareOnBuffer = "Chain a VkExternalMemoryBufferCreateInfo with that handle type when creating the buffer.";
const declareOnImage = "Chain a VkExternalMemoryImageCreateInfo with that handle type when creating the image.";
const externalOnly = "Checked for imported and exportable memory only.";

rule(["VUID-vkBindBufferMemory-memory-02726", "VUID-VkBindBufferMemoryInfo-memory-02726"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  require: (bind) => exportMatches(bind.memory, buffer(bind.buffer)),
  found: (bind) => exportMismatch(bind.memory, `${bind.buffer}`, buffer(bind.buffer)),
  fix: declareOnBuffer,
  wordings: ["1.3.239:a20ec15a"],
});

rule(["VUID-vkBindBufferMemory-memory-02985", "VUID-VkBindBufferMemoryInfo-memory-02985"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  require: (bind) => importMatches(bind.memory, buffer(bind.buffer)),
  found: (bind) => importMismatch(bind.memory, `${bind.buffer}`, buffer(bind.buffer)),
  fix: declareOnBuffer,
  wordings: ["1.3.239:6e6658ea"],
});

rule(["VUID-vkBindImageMemory-memory-02728", "VUID-VkBindImageMemoryInfo-memory-02728"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  require: (bind) => exportMatches(bind.memory, image(bind.image)),
  found: (bind) => exportMismatch(bind.memory, `${bind.image}`, image(bind.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:a373eb7d"],
});

rule(["VUID-vkBindImageMemory-memory-02989", "VUID-VkBindImageMemoryInfo-memory-02989"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  require: (bind) => importMatches(bind.memory, image(bind.image)),
  found: (bind) => importMismatch(bind.memory, `${bind.image}`, image(bind.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:77222b1f"],
});

rule("VUID-VkSparseMemoryBind-memory-02730", {
  on: "VkSparseBufferMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => exportMatches(bind.memory, buffer(info.buffer)),
  found: (info, bind) => exportMismatch(bind.memory, `${info.buffer}`, buffer(info.buffer)),
  fix: declareOnBuffer,
  wordings: ["1.3.239:48f361f9"],
});

rule("VUID-VkSparseMemoryBind-memory-02731", {
  on: "VkSparseBufferMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => importMatches(bind.memory, buffer(info.buffer)),
  found: (info, bind) => importMismatch(bind.memory, `${info.buffer}`, buffer(info.buffer)),
  fix: declareOnBuffer,
  wordings: ["1.3.239:c2f2f926"],
});

rule("VUID-VkSparseMemoryBind-memory-02730", {
  on: "VkSparseImageOpaqueMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => exportMatches(bind.memory, image(info.image)),
  found: (info, bind) => exportMismatch(bind.memory, `${info.image}`, image(info.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:48f361f9"],
});

rule("VUID-VkSparseMemoryBind-memory-02731", {
  on: "VkSparseImageOpaqueMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => importMatches(bind.memory, image(info.image)),
  found: (info, bind) => importMismatch(bind.memory, `${info.image}`, image(info.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:c2f2f926"],
});

rule("VUID-VkSparseImageMemoryBind-memory-02732", {
  on: "VkSparseImageMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => exportMatches(bind.memory, image(info.image)),
  found: (info, bind) => exportMismatch(bind.memory, `${info.image}`, image(info.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:81602260"],
});

rule("VUID-VkSparseImageMemoryBind-memory-02733", {
  on: "VkSparseImageMemoryBindInfo",
  each: (info) => info.pBinds,
  require: (info, bind) => importMatches(bind.memory, image(info.image)),
  found: (info, bind) => importMismatch(bind.memory, `${info.image}`, image(info.image)),
  fix: declareOnImage,
  wordings: ["1.3.239:052c7252"],
});

rule(["VUID-vkBindBufferMemory-buffer-01444", "VUID-VkBindBufferMemoryInfo-buffer-01444"], {
  on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
  when: (bind) => isExternal(bind.memory) && buffer(bind.buffer).requiresDedicated,
  require: (bind) => memory(bind.memory).dedicatedBuffer === bind.buffer,
  found: (bind) => `${bind.buffer} requires a dedicated allocation, but ${bind.memory} is not dedicated to it`,
  fix: "Allocate the memory with a VkMemoryDedicatedAllocateInfo that names this buffer.",
  partial: externalOnly,
  wordings: ["1.3.239:ad1a39de"],
});

rule(["VUID-vkBindImageMemory-image-01445", "VUID-VkBindImageMemoryInfo-image-01445"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => isExternal(bind.memory) && image(bind.image).requiresDedicated,
  require: (bind) => memory(bind.memory).dedicatedImage === bind.image,
  found: (bind) => `${bind.image} requires a dedicated allocation, but ${bind.memory} is not dedicated to it`,
  fix: "Allocate the memory with a VkMemoryDedicatedAllocateInfo that names this image.",
  partial: externalOnly,
  wordings: ["1.3.239:e35da39b"],
});

/** Tile memory has size requirements of its own. */
const hasUsualSize = (handle: VkDeviceMemory): boolean =>
  isExternal(handle) && !device().enablesExtension("VK_QCOM_tile_memory_heap");

const shortfall = (name: string, needed: number, handle: VkDeviceMemory, offset: number): string =>
  `${name} needs ${needed} bytes at offset ${offset}, but ${handle} has ${memory(handle).size}`;

const allocateEnough =
  "Size the memory from the requirements of the external resource, which may exceed a plain one's.";

rule(
  [
    "VUID-vkBindBufferMemory-None-10741",
    "VUID-vkBindBufferMemory-size-01037",
    "VUID-VkBindBufferMemoryInfo-None-10741",
    "VUID-VkBindBufferMemoryInfo-size-01037",
  ],
  {
    on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo"],
    when: (bind) => hasUsualSize(bind.memory),
    require: (bind) => bind.memoryOffset + buffer(bind.buffer).requiredSize <= memory(bind.memory).size,
    at: (bind) => bind.memory,
    found: (bind) => shortfall(`${bind.buffer}`, buffer(bind.buffer).requiredSize, bind.memory, bind.memoryOffset),
    fix: allocateEnough,
    partial: externalOnly,
    wordings: ["1.3.239:ef324e8b", "1.4.363:233b0a7b"],
  },
);

rule(
  ["VUID-vkBindImageMemory-None-10737", "VUID-vkBindImageMemory-size-01049", "VUID-VkBindImageMemoryInfo-pNext-01617"],
  {
    on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
    when: (bind) => hasUsualSize(bind.memory),
    require: (bind) => bind.memoryOffset + image(bind.image).requiredSize <= memory(bind.memory).size,
    at: (bind) => bind.memory,
    found: (bind) => shortfall(`${bind.image}`, image(bind.image).requiredSize, bind.memory, bind.memoryOffset),
    fix: allocateEnough,
    partial: externalOnly,
    wordings: ["1.3.239:83a8336a", "1.3.239:c3022fa7", "1.4.363:e873ef4d", "1.4.363:e9cee97b"],
  },
);

const planeSize = (bind: VkBindImageMemoryInfo): number =>
  image(bind.image).requiredPlaneSize(chained(bind, "VkBindImagePlaneMemoryInfo").planeAspect);

rule("VUID-VkBindImageMemoryInfo-pNext-01621", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => chains(bind, "VkBindImagePlaneMemoryInfo") && hasUsualSize(bind.memory),
  require: (bind) => bind.memoryOffset + planeSize(bind) <= memory(bind.memory).size,
  at: (bind) => bind.memory,
  found: (bind) => shortfall(`the plane of ${bind.image}`, planeSize(bind), bind.memory, bind.memoryOffset),
  fix: allocateEnough,
  partial: externalOnly,
  wordings: ["1.3.239:121cbc2c"],
});
