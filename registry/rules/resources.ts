// Creating buffers and images for external memory.

const bufferTypes = (info: VkBufferCreateInfo): VkExternalMemoryHandleTypeFlags =>
  chained(info, "VkExternalMemoryBufferCreateInfo").handleTypes;

const imageTypes = (info: VkImageCreateInfo): VkExternalMemoryHandleTypeFlags =>
  chained(info, "VkExternalMemoryImageCreateInfo").handleTypes;

const needsKnownChain = "Silent if the pNext chain holds a struct that the layer cannot pass on to its query.";

rule("VUID-VkBufferCreateInfo-pNext-00920", {
  on: "VkBufferCreateInfo",
  when: (info) => bufferTypes(info) !== 0,
  require: (info) => {
    const types = bufferTypes(info);
    return bits(types).some((type) => has(plannedBuffer(info).support(type).compatibleTypes, types));
  },
  at: (info) => bufferTypes(info),
  found: (info) => `the driver does not offer ${bufferTypes(info)} for a buffer with usage ${info.usage}`,
  fix: "Call vkGetPhysicalDeviceExternalBufferProperties, and use only its compatibleHandleTypes.",
  partial: needsKnownChain,
  wordings: ["1.3.239:13c9ce81"],
});

rule("VUID-VkImageCreateInfo-pNext-00990", {
  on: "VkImageCreateInfo",
  when: (info) => imageTypes(info) !== 0,
  require: (info) => {
    const types = imageTypes(info);
    return bits(types).some((type) => has(plannedImage(info).support(type).compatibleTypes, types));
  },
  at: (info) => imageTypes(info),
  found: (info) =>
    `the driver does not offer ${imageTypes(info)} for an image of ${info.format} with ${info.tiling} and usage ${info.usage}`,
  fix: "Query with VkPhysicalDeviceExternalImageFormatInfo, and use only the compatibleHandleTypes that it returns.",
  partial: needsKnownChain,
  wordings: ["1.3.239:dcaa696d"],
});

rule("VUID-VkImageCreateInfo-pNext-01443", {
  on: "VkImageCreateInfo",
  when: (info) => imageTypes(info) !== 0 || chained(info, "VkExternalMemoryImageCreateInfoNV").handleTypes !== 0,
  require: (info) => info.initialLayout === VK_IMAGE_LAYOUT_UNDEFINED,
  at: (info) => info.initialLayout,
  found: (info) => `is ${info.initialLayout}, for an image with external memory`,
  fix: "Create it as VK_IMAGE_LAYOUT_UNDEFINED, and keep its contents by acquiring it from the external queue family.",
  wordings: ["1.3.239:2d66adcf"],
});
