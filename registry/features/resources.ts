import { after, before, scope, type Feature } from "./feature.js";

/** Buffers and images, and what the driver can do with them. */
export const resources: Feature = {
  name: "resources",
  hooks: {
    vkCreateBuffer: { ...scope, after },
    vkDestroyBuffer: { ...scope, before },
    vkCreateImage: { ...scope, after },
    vkDestroyImage: { ...scope, before },
    vkGetSwapchainImagesKHR: { ...scope, after },
    vkDestroySwapchainKHR: { ...scope, before },
  },
  calls: [
    "vkGetPhysicalDeviceFormatProperties2",
    "vkGetPhysicalDeviceImageFormatProperties2",
    "vkGetPhysicalDeviceExternalBufferProperties",
    "vkGetBufferMemoryRequirements",
    "vkGetBufferMemoryRequirements2",
    "vkGetImageMemoryRequirements",
    "vkGetImageMemoryRequirements2",
    "vkGetImageDrmFormatModifierPropertiesEXT",
  ],
};
