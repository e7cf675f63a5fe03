// The limits of an image that is external or has a modifier, which are often lower than a plain image's.
import { needsKnownChain } from "./external-memory.js";

const isShared = (info: VkImageCreateInfo): boolean =>
  info.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT ||
  chained(info, "VkExternalMemoryImageCreateInfo").handleTypes !== 0;

const forThisImage = (info: VkImageCreateInfo): string => {
  const { handleTypes } = chained(info, "VkExternalMemoryImageCreateInfo");
  return (
    `for an image of ${info.format} with ` +
    (info.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT ? "the given modifiers" : `${info.tiling}`) +
    (handleTypes === 0 ? "" : ` and ${handleTypes}`)
  );
};

const excess = (info: VkImageCreateInfo, value: number, limit: number): string =>
  `is ${value}, but the driver allows at most ${limit} ${forThisImage(info)}`;

const keepToLimits =
  "Keep to the limits that vkGetPhysicalDeviceImageFormatProperties2 gives for each handle type and modifier, and " +
  "leave out the modifiers whose limits are too low.";

const sharedOnly = "Checked for images that are external or have a modifier. " + needsKnownChain;

rule("VUID-VkImageCreateInfo-extent-02252", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => info.extent.width <= plannedImage(info).limits.maxWidth,
  at: (info) => info.extent.width,
  found: (info) => excess(info, info.extent.width, plannedImage(info).limits.maxWidth),
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:d829c976"],
});

rule("VUID-VkImageCreateInfo-extent-02253", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => info.extent.height <= plannedImage(info).limits.maxHeight,
  at: (info) => info.extent.height,
  found: (info) => excess(info, info.extent.height, plannedImage(info).limits.maxHeight),
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:33947e7d"],
});

rule("VUID-VkImageCreateInfo-extent-02254", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => info.extent.depth <= plannedImage(info).limits.maxDepth,
  at: (info) => info.extent.depth,
  found: (info) => excess(info, info.extent.depth, plannedImage(info).limits.maxDepth),
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:29d07ad4"],
});

rule("VUID-VkImageCreateInfo-mipLevels-02255", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => info.mipLevels <= plannedImage(info).limits.maxMipLevels,
  found: (info) => excess(info, info.mipLevels, plannedImage(info).limits.maxMipLevels),
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:da52c33f"],
});

rule("VUID-VkImageCreateInfo-arrayLayers-02256", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => info.arrayLayers <= plannedImage(info).limits.maxArrayLayers,
  found: (info) => excess(info, info.arrayLayers, plannedImage(info).limits.maxArrayLayers),
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:52cdd5e7"],
});

rule("VUID-VkImageCreateInfo-samples-02258", {
  on: "VkImageCreateInfo",
  when: (info) => isShared(info),
  require: (info) => has(plannedImage(info).limits.sampleCounts, info.samples),
  found: (info) =>
    `is ${info.samples}, but the driver allows only ${plannedImage(info).limits.sampleCounts} ${forThisImage(info)}`,
  fix: keepToLimits,
  partial: sharedOnly,
  wordings: ["1.3.239:8ff30c04", "1.4.309:af827129"],
});
