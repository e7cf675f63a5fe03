// VK_EXT_image_drm_format_modifier.

const explicit = (info: VkImageCreateInfo): VkImageDrmFormatModifierExplicitCreateInfoEXT =>
  chained(info, "VkImageDrmFormatModifierExplicitCreateInfoEXT");

const hasList = (info: VkImageCreateInfo): boolean => chains(info, "VkImageDrmFormatModifierListCreateInfoEXT");

const hasExplicit = (info: VkImageCreateInfo): boolean => chains(info, "VkImageDrmFormatModifierExplicitCreateInfoEXT");

const usesModifiers = (info: VkImageCreateInfo): boolean => info.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

const refusal = (info: VkImageCreateInfo, modifier: number): string =>
  `the driver does not offer the modifier ${hex(modifier)} for an image of ${info.format} with usage ${info.usage}`;

const needsKnownChain = "Silent if the pNext chain holds a struct that the layer cannot pass on to its query.";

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
    return `is ${given}, but ${info.format} with the modifier ${hex(modifier)} has ${needed}`;
  },
  fix: "Give one layout for each memory plane that VkDrmFormatModifierPropertiesEXT counts.",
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

rule("VUID-vkGetImageDrmFormatModifierPropertiesEXT-image-02272", {
  on: "vkGetImageDrmFormatModifierPropertiesEXT",
  require: (args) => image(args.image).tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
  found: (args) => `${args.image} was created with ${image(args.image).tiling}`,
  fix: "Create the image with VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT; no other has a modifier.",
  wordings: ["1.3.239:768109fa"],
});

const isShared = (info: VkPhysicalDeviceImageDrmFormatModifierInfoEXT): boolean =>
  info.sharingMode === VK_SHARING_MODE_CONCURRENT;

rule("VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-sharingMode-02314", {
  on: "VkPhysicalDeviceImageDrmFormatModifierInfoEXT",
  when: (info) => isShared(info),
  require: (info) => info.pQueueFamilyIndices.length === info.queueFamilyIndexCount,
  at: (info) => info.pQueueFamilyIndices,
  found: (info) => `is NULL, but queueFamilyIndexCount is ${info.queueFamilyIndexCount}`,
  fix: "List the queue families that share the image.",
  wordings: ["1.3.239:a54a3756"],
});

rule("VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-sharingMode-02315", {
  on: "VkPhysicalDeviceImageDrmFormatModifierInfoEXT",
  when: (info) => isShared(info),
  require: (info) => info.queueFamilyIndexCount > 1 || device().supportsExtension("VK_KHR_maintenance11"),
  at: (info) => info.queueFamilyIndexCount,
  found: (info) => `is ${info.queueFamilyIndexCount}, with ${info.sharingMode}`,
  fix: "List two or more queue families, or use VK_SHARING_MODE_EXCLUSIVE.",
  wordings: ["1.3.239:34c8e097", "1.4.363:7a2f8ef9"],
});

rule("VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-maintenance11-13351", {
  on: "VkPhysicalDeviceImageDrmFormatModifierInfoEXT",
  when: (info) => isShared(info),
  require: (info) => info.queueFamilyIndexCount > 0 || !device().supportsExtension("VK_KHR_maintenance11"),
  at: (info) => info.queueFamilyIndexCount,
  found: (info) => `is 0, with ${info.sharingMode}`,
  fix: "List a queue family, or use VK_SHARING_MODE_EXCLUSIVE.",
  wordings: ["1.4.363:3c0cc33a"],
});

rule("VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-sharingMode-02316", {
  on: "VkPhysicalDeviceImageDrmFormatModifierInfoEXT",
  when: (info) => isShared(info),
  require: (info) => {
    const families = info.pQueueFamilyIndices;
    const isUnique = (family: number): boolean => count(families, (other) => other === family) === 1;
    return families.every((family) => family < device().queueFamilyCount && isUnique(family));
  },
  at: (info) => info.pQueueFamilyIndices,
  found: (info) =>
    `is ${info.pQueueFamilyIndices}; the device's count of queue families is ${device().queueFamilyCount}`,
  fix: "List each queue family once, and only those that the device has.",
  wordings: ["1.3.239:fbc65618"],
});
