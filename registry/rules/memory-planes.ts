// The memory planes of an image with a modifier: where one must be named, and where none may be.

const hasModifier = (handle: VkImage): boolean => image(handle).tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

export const namesMemoryPlane = (aspects: VkImageAspectFlags): boolean =>
  has(aspects, VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT) ||
  has(aspects, VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT) ||
  has(aspects, VK_IMAGE_ASPECT_MEMORY_PLANE_2_BIT_EXT) ||
  has(aspects, VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT);

const noSuchPlane = (handle: VkImage, aspect: VkImageAspectFlags): string => {
  const { modifier, memoryPlaneCount: planes } = image(handle);
  return (
    `is ${aspect}, but ${handle} has the modifier ${hex(modifier)}, with ${planes} memory ` +
    (planes === 1 ? "plane" : "planes")
  );
};

const nameMemoryPlane =
  "Name one VK_IMAGE_ASPECT_MEMORY_PLANE_i_BIT_EXT, with i below the drmFormatModifierPlaneCount of the image's modifier.";

rule("VUID-vkGetImageSubresourceLayout-image-07790", {
  on: "vkGetImageSubresourceLayout",
  require: (args) => image(args.image).tiling === VK_IMAGE_TILING_LINEAR || hasModifier(args.image),
  found: (args) => `${args.image} was created with ${image(args.image).tiling}, whose layout only the driver knows`,
  fix: "For a pitch and offsets that others can use, create the image with a DRM format modifier or linear tiling.",
  wordings: ["1.3.239:905ab4d0"],
});

rule(["VUID-vkGetImageSubresourceLayout-tiling-09433", "VUID-vkGetImageSubresourceLayout-tiling-02271"], {
  on: "vkGetImageSubresourceLayout",
  when: (args) => hasModifier(args.image),
  require: (args) => image(args.image).hasMemoryPlane(args.pSubresource.aspectMask),
  at: (args) => args.pSubresource.aspectMask,
  found: (args) => noSuchPlane(args.image, args.pSubresource.aspectMask),
  fix: nameMemoryPlane,
  wordings: ["1.3.239:88b97595", "1.4.309:f59a81eb"],
});

rule(["VUID-vkGetImageSubresourceLayout2-tiling-09435", "VUID-vkGetImageSubresourceLayout2EXT-tiling-02271"], {
  on: "vkGetImageSubresourceLayout2EXT",
  when: (args) => hasModifier(args.image),
  require: (args) => image(args.image).hasMemoryPlane(args.pSubresource.imageSubresource.aspectMask),
  at: (args) => args.pSubresource.imageSubresource.aspectMask,
  found: (args) => noSuchPlane(args.image, args.pSubresource.imageSubresource.aspectMask),
  fix: nameMemoryPlane,
  wordings: ["1.3.239:88b97595", "1.4.309:f59a81eb"],
});

const asksForPlane = (info: VkImageMemoryRequirementsInfo2): boolean =>
  chains(info, "VkImagePlaneMemoryRequirementsInfo");

const askedPlane = (info: VkImageMemoryRequirementsInfo2): VkImageAspectFlagBits =>
  chained(info, "VkImagePlaneMemoryRequirementsInfo").planeAspect;

rule("VUID-VkImageMemoryRequirementsInfo2-image-02279", {
  on: "VkImageMemoryRequirementsInfo2",
  when: (info) => hasModifier(info.image) && image(info.image).isDisjoint,
  require: (info) => asksForPlane(info),
  found: (info) => `${info.image} is disjoint and has a modifier, but the chain names no plane`,
  fix: "Ask once for each memory plane, with a VkImagePlaneMemoryRequirementsInfo.",
  wordings: ["1.3.239:8ab3dc8b"],
});

rule("VUID-VkImageMemoryRequirementsInfo2-image-02280", {
  on: "VkImageMemoryRequirementsInfo2",
  when: (info) => asksForPlane(info) && !hasModifier(info.image),
  require: (info) => image(info.image).hasPlanarFormat,
  found: (info) =>
    `${info.image} has no modifier and the single-plane format ${image(info.image).format}, but the chain asks for ` +
    `${askedPlane(info)}`,
  fix: "Leave out the VkImagePlaneMemoryRequirementsInfo.",
  wordings: ["1.3.239:22b63ef1"],
});

rule("VUID-VkImagePlaneMemoryRequirementsInfo-planeAspect-02282", {
  on: "VkImageMemoryRequirementsInfo2",
  when: (info) => asksForPlane(info) && hasModifier(info.image),
  require: (info) => image(info.image).hasMemoryPlane(askedPlane(info)),
  at: (info) => askedPlane(info),
  found: (info) => noSuchPlane(info.image, askedPlane(info)),
  fix: nameMemoryPlane,
  wordings: ["1.3.239:4b54e3ed"],
});

const boundPlane = (bind: VkBindImageMemoryInfo): VkImageAspectFlagBits =>
  chained(bind, "VkBindImagePlaneMemoryInfo").planeAspect;

rule("VUID-VkBindImagePlaneMemoryInfo-planeAspect-02284", {
  on: "VkBindImageMemoryInfo",
  when: (bind) => chains(bind, "VkBindImagePlaneMemoryInfo") && hasModifier(bind.image),
  require: (bind) => image(bind.image).hasMemoryPlane(boundPlane(bind)),
  at: (bind) => boundPlane(bind),
  found: (bind) => noSuchPlane(bind.image, boundPlane(bind)),
  fix: nameMemoryPlane,
  wordings: ["1.3.239:4b54e3ed"],
});

// Without an image there is no modifier to answer for. Older registries forbid two kinds of such a question, and newer
// ones all of it under one id.

const plansModifier = (info: VkDeviceImageMemoryRequirements): boolean =>
  info.pCreateInfo.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

const plansLayout = (info: VkDeviceImageMemoryRequirements): boolean =>
  chains(info.pCreateInfo, "VkImageDrmFormatModifierExplicitCreateInfoEXT");

const askTheImage = "Create the image, and ask vkGetImageMemoryRequirements2.";

rule(
  ["VUID-VkDeviceImageMemoryRequirements-pCreateInfo-12489", "VUID-VkDeviceImageMemoryRequirements-pCreateInfo-06776"],
  {
    on: "VkDeviceImageMemoryRequirements",
    when: (info) => plansModifier(info),
    require: (info) => !plansLayout(info),
    found: () => "describes an image with an explicit modifier",
    fix: askTheImage,
    wordings: ["1.3.239:e0a28a4f", "1.4.309:00f71757", "1.4.363:880b6ffc"],
  },
);

rule(
  [
    "VUID-VkDeviceImageMemoryRequirements-pCreateInfo-12489",
    "VUID-VkDeviceImageMemoryRequirements-pCreateInfo-06420",
    "VUID-VkDeviceImageMemoryRequirementsKHR-pCreateInfo-06420",
  ],
  {
    on: "VkDeviceImageMemoryRequirements",
    when: (info) => plansModifier(info) && !plansLayout(info),
    require: (info) => namesMemoryPlane(info.planeAspect),
    found: (info) =>
      `describes an image with a modifier, and planeAspect is ${info.planeAspect}, which is no memory plane`,
    fix: askTheImage,
    partial: "The driver has not chosen a modifier yet, so the plane's index is not checked.",
    wordings: ["1.3.239:099b7d28", "1.4.309:67d4abe2", "1.4.363:880b6ffc"],
  },
);

rule("VUID-VkDeviceImageMemoryRequirements-pCreateInfo-12489", {
  on: "VkDeviceImageMemoryRequirements",
  when: (info) => !plansLayout(info) && namesMemoryPlane(info.planeAspect),
  require: (info) => !plansModifier(info),
  found: () => "describes an image with a modifier",
  fix: askTheImage,
  wordings: ["1.4.363:880b6ffc"],
});

const useFormatAspect =
  "Use the format's own aspect, such as COLOR or PLANE_0. Memory planes are only for layouts, requirements and binding.";

rule("VUID-VkImageSubresourceRange-aspectMask-02278", {
  on: "VkImageViewCreateInfo",
  require: (info) => !namesMemoryPlane(info.subresourceRange.aspectMask),
  at: (info) => info.subresourceRange.aspectMask,
  found: (info) => `is ${info.subresourceRange.aspectMask}`,
  fix: useFormatAspect,
  partial: "Checked for image views, not for commands.",
  wordings: ["1.3.239:58beb6f1", "1.4.309:ac13c4e8"],
});

rule("VUID-VkInputAttachmentAspectReference-aspectMask-02250", {
  on: "VkInputAttachmentAspectReference",
  require: (reference) => !namesMemoryPlane(reference.aspectMask),
  found: (reference) => `is ${reference.aspectMask}`,
  fix: useFormatAspect,
  wordings: ["1.3.239:58beb6f1", "1.4.309:ac13c4e8"],
});

const unusedAttachment = 0xffff_ffff;

rule("VUID-VkSubpassDescription2-attachment-04563", {
  on: "VkSubpassDescription2",
  each: (subpass) => subpass.pInputAttachments,
  when: (_, input) => input.attachment !== unusedAttachment,
  require: (_, input) => !namesMemoryPlane(input.aspectMask),
  at: (_, input) => input.aspectMask,
  found: (_, input) => `is ${input.aspectMask}`,
  fix: useFormatAspect,
  wordings: ["1.3.239:fccc531e", "1.4.309:fef7a3ad"],
});
