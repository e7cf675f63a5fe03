// Binding external memory: the resource must have been created for its handle types.

const exportMatches = (handle: VkDeviceMemory, resource: ResourceFacts): boolean => {
  const { exportTypes } = memory(handle);
  return exportTypes === 0 || overlaps(exportTypes, resource.externalTypes);
};

const importMatches = (handle: VkDeviceMemory, resource: ResourceFacts): boolean =>
  has(resource.externalTypes, memory(handle).importType);

const declaredBy = (name: string, resource: ResourceFacts): string =>
  `${name} was created ` +
  (resource.externalTypes === 0 ? "with no external handle type" : `only for ${resource.externalTypes}`);

const exportMismatch = (handle: VkDeviceMemory, name: string, resource: ResourceFacts): string =>
  `${handle} is exportable as ${memory(handle).exportTypes}, but ${declaredBy(name, resource)}`;

const importMismatch = (handle: VkDeviceMemory, name: string, resource: ResourceFacts): string =>
  `${handle} was imported as ${memory(handle).importType}, but ${declaredBy(name, resource)}`;

const declareOnBuffer = "Chain a VkExternalMemoryBufferCreateInfo with that handle type when creating the buffer.";
const declareOnImage = "Chain a VkExternalMemoryImageCreateInfo with that handle type when creating the image.";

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
