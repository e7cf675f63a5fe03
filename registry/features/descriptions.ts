import { after, before, review, scope, type Feature } from "./feature.js";

/** What shared memory holds, on both sides. */
export const descriptions: Feature = {
  name: "descriptions",
  hooks: {
    vkCreateBuffer: { ...scope, after },
    vkDestroyBuffer: { ...scope, before },
    vkCreateImage: { ...scope, after },
    vkDestroyImage: { ...scope, before },
    vkAllocateMemory: { ...scope, review, after },
    vkFreeMemory: { ...scope, before },
    vkBindBufferMemory: { ...scope, after },
    vkBindBufferMemory2: { ...scope, after },
    vkBindImageMemory: { ...scope, review, after },
    vkBindImageMemory2: { ...scope, review, after },
  },
  calls: ["vkGetImageSubresourceLayout", "vkGetImageDrmFormatModifierPropertiesEXT"],
  prints: ["VkFormat"],
};
