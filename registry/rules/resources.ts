// Creating buffers and images for external memory.
import { allTogether, needsKnownChain, supportByType } from "./external-memory.js";

const bufferTypes = (info: VkBufferCreateInfo): VkExternalMemoryHandleTypeFlags =>
  chained(info, "VkExternalMemoryBufferCreateInfo").handleTypes;

const imageTypes = (info: VkImageCreateInfo): VkExternalMemoryHandleTypeFlags =>
  chained(info, "VkExternalMemoryImageCreateInfo").handleTypes;

/** Compatibility is mutual, so the types that the layer can ask about speak for one that it cannot. */
const mayGoTogether = (resource: Shareable, types: VkExternalMemoryHandleTypeFlags): boolean => {
  const isAnswered = (type: VkExternalMemoryHandleTypeFlagBits): boolean =>
    known(resource.support(type).compatibleTypes);
  return (
    !bits(types).some((type) => isAnswered(type)) ||
    bits(types).some((type) => isAnswered(type) && has(resource.support(type).compatibleTypes, types))
  );
};

rule("VUID-VkBufferCreateInfo-pNext-00920", {
  on: "VkBufferCreateInfo",
  require: (info) => mayGoTogether(plannedBuffer(info), bufferTypes(info)),
  at: (info) => bufferTypes(info),
  found: (info) =>
    `the driver does not support ${allTogether(bufferTypes(info))} for a buffer with usage ${info.usage}` +
    supportByType(plannedBuffer(info), bufferTypes(info)),
  fix: "Ask vkGetPhysicalDeviceExternalBufferProperties about one type, and add only its compatibleHandleTypes.",
  partial: needsKnownChain,
  wordings: ["1.3.239:13c9ce81"],
});

rule("VUID-VkImageCreateInfo-pNext-00990", {
  on: "VkImageCreateInfo",
  require: (info) => mayGoTogether(plannedImage(info), imageTypes(info)),
  at: (info) => imageTypes(info),
  found: (info) =>
    `the driver does not support ${allTogether(imageTypes(info))} for an image of ${info.format} with ` +
    `${info.tiling} and usage ${info.usage}${supportByType(plannedImage(info), imageTypes(info))}`,
  fix: "Ask about one type with VkPhysicalDeviceExternalImageFormatInfo, and add only its compatibleHandleTypes.",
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

rule("VUID-VkImageCreateInfo-pNext-09654", {
  on: "VkImageCreateInfo",
  when: (info) => chains(info, "VkExternalMemoryImageCreateInfo"),
  require: (info) => !chains(info, "VkImageAlignmentControlCreateInfoMESA"),
  found: () => "holds both a VkExternalMemoryImageCreateInfo and a VkImageAlignmentControlCreateInfoMESA",
  fix: "Leave out the VkImageAlignmentControlCreateInfoMESA: the other side could not know the layout that it chooses.",
  wordings: ["1.4.309:cbb40694"],
});
