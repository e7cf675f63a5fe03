// VK_EXT_image_drm_format_modifier: creating an image.
import { needsKnownChain } from "./external-memory.js";

const explicit = (info: VkImageCreateInfo): VkImageDrmFormatModifierExplicitCreateInfoEXT =>
  chained(info, "VkImageDrmFormatModifierExplicitCreateInfoEXT");

const hasList = (info: VkImageCreateInfo): boolean => chains(info, "VkImageDrmFormatModifierListCreateInfoEXT");

const hasExplicit = (info: VkImageCreateInfo): boolean => chains(info, "VkImageDrmFormatModifierExplicitCreateInfoEXT");

const usesModifiers = (info: VkImageCreateInfo): boolean => info.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

/** DRM_FORMAT_MOD_INVALID stands for "the producer did not say", and so is the commonest wrong one. */
const named = (modifier: number): string =>
  `the modifier ${hex(modifier)}${hex(modifier) === "0xffffffffffffff" ? " (DRM_FORMAT_MOD_INVALID)" : ""}`;

const refusal = (info: VkImageCreateInfo, modifier: number): string =>
  `the driver does not offer ${named(modifier)} for an image of ${info.format} with usage ${info.usage}`;

rule("VUID-VkImageCreateInfo-tiling-02261", {
  on: "VkImageCreateInfo",
  when: (info) => usesModifiers(info),
  require: (info) => hasList(info) !== hasExplicit(info),
  found: (info) =>
    `is ${info.tiling}, but the chain has ` +
    (hasList(info) ? "both a list of modifiers and an explicit one" : "no list of modifiers and no explicit one"),
  fix: "Chain the list to let the driver choose, or the explicit struct to import an image; not both.",
  wordings: ["1.3.239:97bb4362"],
});

rule("VUID-VkImageCreateInfo-pNext-02262", {
  on: "VkImageCreateInfo",
  when: (info) => hasList(info) || hasExplicit(info),
  require: (info) => usesModifiers(info),
  at: (info) => info.tiling,
  found: (info) => `is ${info.tiling}, but the chain gives a DRM format modifier`,
  fix: "Set tiling to VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT.",
  wordings: ["1.3.239:d14ec5ed"],
});

rule("VUID-VkImageCreateInfo-tiling-02353", {
  on: "VkImageCreateInfo",
  when: (info) => usesModifiers(info) && has(info.flags, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT),
  require: (info) => chained(info, "VkImageFormatListCreateInfo").viewFormatCount !== 0,
  found: (info) => `is ${info.tiling} and flags is ${info.flags}, but the chain lists no view formats`,
  fix: "Chain a VkImageFormatListCreateInfo with every format that views will have.",
  wordings: ["1.3.239:f4d43fe8"],
});

rule("VUID-VkImageDrmFormatModifierListCreateInfoEXT-pDrmFormatModifiers-02263", {
  on: "VkImageCreateInfo",
  each: (info) => chained(info, "VkImageDrmFormatModifierListCreateInfoEXT").pDrmFormatModifiers,
  when: (info) => usesModifiers(info),
  require: (info, modifier) => plannedImage(info).allowsModifier(modifier),
  found: (info, modifier) => refusal(info, modifier),
  fix: "Keep only the modifiers that vkGetPhysicalDeviceImageFormatProperties2 accepts for this image.",
  partial: needsKnownChain,
  wordings: ["1.3.239:fc61a69b"],
});

rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifier-02264", {
  on: "VkImageCreateInfo",
  when: (info) => usesModifiers(info) && hasExplicit(info),
  require: (info) => plannedImage(info).allowsModifier(explicit(info).drmFormatModifier),
  at: (info) => explicit(info).drmFormatModifier,
  found: (info) => refusal(info, explicit(info).drmFormatModifier),
  fix: "Agree with the producer on a modifier that vkGetPhysicalDeviceImageFormatProperties2 accepts for this image.",
  partial: needsKnownChain,
  wordings: ["1.3.239:cfacbede"],
});

rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifierPlaneCount-02265", {
  on: "VkImageCreateInfo",
  when: (info) => hasExplicit(info),
  require: (info) => {
    const { drmFormatModifier, drmFormatModifierPlaneCount } = explicit(info);
    return drmFormatModifierPlaneCount === plannedImage(info).planeCount(drmFormatModifier);
  },
  at: (info) => explicit(info).drmFormatModifierPlaneCount,
  found: (info) => {
    const { drmFormatModifier: modifier, drmFormatModifierPlaneCount: given } = explicit(info);
    const needed = plannedImage(info).planeCount(modifier);
    return `is ${given}, but the plane count of ${info.format} with ${named(modifier)} is ${needed}`;
  },
  fix: "Give one layout for each memory plane that VkDrmFormatModifierPropertiesEXT counts.",
  wordings: ["1.3.239:682dcacb"],
});

// Some drivers' queries accept any modifier. One that the format does not list has no plane count to be equal to.
rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifierPlaneCount-02265", {
  on: "VkImageCreateInfo",
  when: (info) => {
    const isAllowed = plannedImage(info).allowsModifier(explicit(info).drmFormatModifier);
    return usesModifiers(info) && hasExplicit(info) && (!known(isAllowed) || isAllowed);
  },
  require: (info) => plannedImage(info).listsModifier(explicit(info).drmFormatModifier),
  at: (info) => explicit(info).drmFormatModifier,
  found: (info) => `the driver does not list ${named(explicit(info).drmFormatModifier)} for ${info.format}`,
  fix: "Agree with the producer on one of the modifiers in the format's VkDrmFormatModifierPropertiesListEXT.",
  wordings: ["1.3.239:682dcacb"],
});

rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-size-02267", {
  on: "VkImageDrmFormatModifierExplicitCreateInfoEXT",
  each: (info) => info.pPlaneLayouts,
  require: (_, layout) => layout.size === 0,
  at: (_, layout) => layout.size,
  found: (_, layout) => `is ${layout.size}`,
  fix: "Set size to 0, also in a layout that came from vkGetImageSubresourceLayout.",
  wordings: ["1.3.239:5b2b8bf8"],
});

rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-arrayPitch-02268", {
  on: "VkImageCreateInfo",
  each: (info) => explicit(info).pPlaneLayouts,
  when: (info) => info.arrayLayers === 1,
  require: (_, layout) => layout.arrayPitch === 0,
  at: (_, layout) => layout.arrayPitch,
  found: (_, layout) => `is ${layout.arrayPitch}, for an image with one layer`,
  fix: "Set arrayPitch to 0.",
  wordings: ["1.3.239:89e868dc"],
});

rule("VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-depthPitch-02269", {
  on: "VkImageCreateInfo",
  each: (info) => explicit(info).pPlaneLayouts,
  when: (info) => info.extent.depth === 1,
  require: (_, layout) => layout.depthPitch === 0,
  at: (_, layout) => layout.depthPitch,
  found: (_, layout) => `is ${layout.depthPitch}, for an image with a depth of 1`,
  fix: "Set depthPitch to 0.",
  wordings: ["1.3.239:6613b633"],
});

rule("VUID-VkImageCreateInfo-pNext-06746", {
  on: "VkImageCreateInfo",
  when: (info) => hasExplicit(info),
  require: (info) => !chains(info, "VkImageCompressionControlEXT"),
  found: () => "holds both an explicit modifier and a VkImageCompressionControlEXT",
  fix: "Leave out the VkImageCompressionControlEXT: the modifier already says how the image is compressed.",
  wordings: ["1.3.239:53f1acf2"],
});

rule("VUID-VkImageCreateInfo-pNext-12480", {
  on: "VkImageCreateInfo",
  when: (info) => hasExplicit(info),
  require: (info) => !chains(info, "VkImageTilingControlCreateInfoEXT"),
  found: () => "holds both an explicit modifier and a VkImageTilingControlCreateInfoEXT",
  fix: "Leave out the VkImageTilingControlCreateInfoEXT: the modifier already says how the image is tiled.",
  wordings: ["1.4.363:9f92845d"],
});

rule("VUID-vkGetImageDrmFormatModifierPropertiesEXT-image-02272", {
  on: "vkGetImageDrmFormatModifierPropertiesEXT",
  require: (args) => image(args.image).tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
  found: (args) => `${args.image} was created with ${image(args.image).tiling}`,
  fix: "Create the image with VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT; no other has a modifier.",
  wordings: ["1.3.239:768109fa"],
});
