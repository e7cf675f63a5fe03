// VK_EXT_image_drm_format_modifier: asking what a physical device can do with a modifier.

rule("VUID-vkGetPhysicalDeviceImageFormatProperties-tiling-02248", {
  on: "vkGetPhysicalDeviceImageFormatProperties",
  require: (args) => args.tiling !== VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
  found: (args) => `is ${args.tiling}, but this command cannot be told which modifier`,
  fix: "Call vkGetPhysicalDeviceImageFormatProperties2 with a VkPhysicalDeviceImageDrmFormatModifierInfoEXT.",
  wordings: ["1.3.239:3ae35668", "1.4.363:de830f74"],
});

const usesModifiers = (info: VkPhysicalDeviceImageFormatInfo2): boolean =>
  info.tiling === VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

rule("VUID-VkPhysicalDeviceImageFormatInfo2-tiling-02249", {
  on: "VkPhysicalDeviceImageFormatInfo2",
  require: (info) => usesModifiers(info) === chains(info, "VkPhysicalDeviceImageDrmFormatModifierInfoEXT"),
  found: (info) => `is ${info.tiling}, but the chain gives ${usesModifiers(info) ? "no" : "a"} modifier`,
  fix: "Use VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT and VkPhysicalDeviceImageDrmFormatModifierInfoEXT together, or neither.",
  wordings: ["1.3.239:9228bade"],
});

rule("VUID-VkPhysicalDeviceImageFormatInfo2-tiling-02313", {
  on: "VkPhysicalDeviceImageFormatInfo2",
  when: (info) => usesModifiers(info) && has(info.flags, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT),
  require: (info) => chained(info, "VkImageFormatListCreateInfo").viewFormatCount !== 0,
  found: (info) => `is ${info.tiling} and flags is ${info.flags}, but the chain lists no view formats`,
  fix: "Chain the VkImageFormatListCreateInfo that the image will be created with.",
  wordings: ["1.3.239:f4d43fe8"],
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
