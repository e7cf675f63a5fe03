// Binding external memory: its type, and the resource's place in it.
import { externalOnly, isExternal } from "./external-memory.js";

/** Tile memory has requirements of its own. */
const hasUsualRequirements = (bind: Bind): boolean =>
  isExternal(bind.memory) && !device().enablesExtension("VK_QCOM_tile_memory_heap");

/** In dedicated memory, any offset but 0 is the one fault. */
const hasFreeOffset = (bind: Bind): boolean => {
  const { isDedicated } = memory(bind.memory);
  return hasUsualRequirements(bind) && (bind.memoryOffset === 0 || !known(isDedicated) || !isDedicated);
};

const nameOf = (bind: Bind): string => `${bound(bind).isPlane ? "this plane of " : ""}${bound(bind).handle}`;

const hasAllowedType = (bind: Bind): boolean => bound(bind).allowsMemoryType(memory(bind.memory).typeIndex);

const wrongType = (bind: Bind): string =>
  `${bind.memory} has memoryTypeIndex ${memory(bind.memory).typeIndex}, which is not among the memoryTypeBits ` +
  `${hex(bound(bind).memoryTypeBits)} of ${nameOf(bind)}`;

const chooseType =
  "Choose the type from the memoryTypeBits of the external resource; for a dma-buf, from those that " +
  "vkGetMemoryFdPropertiesKHR gives too.";

rule(
  [
    "VUID-vkBindBufferMemory-memory-01035",
    "VUID-VkBindBufferMemoryInfo-memory-01035",
    "VUID-vkBindImageMemory-memory-01047",
    "VUID-VkBindImageMemoryInfo-pNext-01615",
  ],
  {
    on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
    when: (bind) => hasUsualRequirements(bind) && !bound(bind).isPlane,
    require: (bind) => hasAllowedType(bind),
    at: (bind) => bind.memory,
    found: (bind) => wrongType(bind),
    fix: chooseType,
    partial: externalOnly,
    wordings: ["1.3.239:c0032e1e", "1.3.239:5af481e6", "1.3.239:fd49ad12", "1.4.363:9a940b43"],
  },
);

rule("VUID-VkBindImageMemoryInfo-pNext-01619", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => hasUsualRequirements(bind) && bound(bind).isPlane,
  require: (bind) => hasAllowedType(bind),
  at: (bind) => bind.memory,
  found: (bind) => wrongType(bind),
  fix: chooseType,
  partial: externalOnly,
  wordings: ["1.3.239:ef6b3f69"],
});

const isAligned = (bind: Bind): boolean => bind.memoryOffset % bound(bind).alignment === 0;

const misalignment = (bind: Bind): string =>
  `is ${bind.memoryOffset}, but ${nameOf(bind)} needs a multiple of ${bound(bind).alignment}`;

const align =
  "Round the offset up to the alignment of the external resource. A dma-buf plane's offset belongs in " +
  "VkSubresourceLayout::offset instead.";

rule(
  [
    "VUID-vkBindBufferMemory-None-10739",
    "VUID-vkBindBufferMemory-memoryOffset-01036",
    "VUID-VkBindBufferMemoryInfo-None-10739",
    "VUID-VkBindBufferMemoryInfo-memoryOffset-01036",
    "VUID-vkBindImageMemory-None-10735",
    "VUID-vkBindImageMemory-memoryOffset-01048",
    "VUID-VkBindImageMemoryInfo-pNext-01616",
  ],
  {
    on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
    when: (bind) => hasFreeOffset(bind) && !bound(bind).isPlane,
    require: (bind) => isAligned(bind),
    at: (bind) => bind.memoryOffset,
    found: (bind) => misalignment(bind),
    fix: align,
    partial: externalOnly,
    wordings: [
      "1.3.239:32a62aeb",
      "1.3.239:113be024",
      "1.3.239:544d1a6f",
      "1.4.363:b7426056",
      "1.4.363:4888bd95",
      "1.4.363:27059f9d",
    ],
  },
);

rule("VUID-VkBindImageMemoryInfo-pNext-01620", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => hasFreeOffset(bind) && bound(bind).isPlane,
  require: (bind) => isAligned(bind),
  at: (bind) => bind.memoryOffset,
  found: (bind) => misalignment(bind),
  fix: align,
  partial: externalOnly,
  wordings: ["1.3.239:3eae800a"],
});

const fits = (bind: Bind): boolean => bind.memoryOffset + bound(bind).size <= memory(bind.memory).size;

const shortfall = (bind: Bind): string =>
  `${nameOf(bind)} needs ${bound(bind).size} bytes at offset ${bind.memoryOffset}, but ${bind.memory} has ` +
  `${memory(bind.memory).size} in all`;

const allocateEnough =
  "Size the memory from the requirements of the external resource, which may exceed a plain one's.";

rule(
  [
    "VUID-vkBindBufferMemory-None-10741",
    "VUID-vkBindBufferMemory-size-01037",
    "VUID-VkBindBufferMemoryInfo-None-10741",
    "VUID-VkBindBufferMemoryInfo-size-01037",
    "VUID-vkBindImageMemory-None-10737",
    "VUID-vkBindImageMemory-size-01049",
    "VUID-VkBindImageMemoryInfo-pNext-01617",
  ],
  {
    on: ["vkBindBufferMemory", "VkBindBufferMemoryInfo", "vkBindImageMemory", "VkBindImageMemoryInfo"],
    when: (bind) => hasFreeOffset(bind) && !bound(bind).isPlane,
    require: (bind) => fits(bind),
    at: (bind) => bind.memory,
    found: (bind) => shortfall(bind),
    fix: allocateEnough,
    partial: externalOnly,
    wordings: [
      "1.3.239:ef324e8b",
      "1.3.239:83a8336a",
      "1.3.239:c3022fa7",
      "1.4.363:233b0a7b",
      "1.4.363:e873ef4d",
      "1.4.363:e9cee97b",
    ],
  },
);

rule("VUID-VkBindImageMemoryInfo-pNext-01621", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => hasFreeOffset(bind) && bound(bind).isPlane,
  require: (bind) => fits(bind),
  at: (bind) => bind.memory,
  found: (bind) => shortfall(bind),
  fix: allocateEnough,
  partial: externalOnly,
  wordings: ["1.3.239:121cbc2c"],
});

rule(["VUID-vkBindImageMemory-image-01608", "VUID-VkBindImageMemoryInfo-image-07736"], {
  on: ["vkBindImageMemory", "VkBindImageMemoryInfo"],
  when: (bind) => isExternal(bind.memory) && image(bind.image).isDisjoint,
  require: (bind) => bound(bind).isPlane,
  found: (bind) => `${bind.image} was created with VK_IMAGE_CREATE_DISJOINT_BIT, but is bound as a whole`,
  fix: "Bind each plane with vkBindImageMemory2 and a VkBindImagePlaneMemoryInfo. If all are in one file, drop the flag.",
  partial: externalOnly,
  wordings: ["1.3.239:df792550", "1.3.239:d9ed0e37"],
});

rule("VUID-VkBindImageMemoryInfo-pNext-01618", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => isExternal(bind.memory) && bound(bind).isPlane,
  require: (bind) => image(bind.image).isDisjoint,
  found: (bind) => `names one plane, but ${bind.image} was created without VK_IMAGE_CREATE_DISJOINT_BIT`,
  fix: "Bind the image as a whole, or create it as disjoint if its planes are in separate files.",
  partial: externalOnly,
  wordings: ["1.3.239:98cb8513"],
});
