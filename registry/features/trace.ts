import { after, before, review, type Feature } from "./feature.js";

const traced = { topic: "trace" } as const;

/** The events of a trace file. An import begins with the review, so that one which is skipped is recorded too. */
export const trace: Feature = {
  name: "trace",
  hooks: {
    vkAllocateMemory: { ...traced, review, after },
    vkGetMemoryFdKHR: { ...traced, after },
    vkFreeMemory: { ...traced, before },
    vkBindBufferMemory: { ...traced, before, after },
    vkBindBufferMemory2: { ...traced, before, after },
    vkBindImageMemory: { ...traced, before, after },
    vkBindImageMemory2: { ...traced, before, after },
    vkDestroyBuffer: { ...traced, before },
    vkDestroyImage: { ...traced, before },

    vkImportSemaphoreFdKHR: { ...traced, review, after },
    vkGetSemaphoreFdKHR: { ...traced, after },
    vkSignalSemaphore: { ...traced, before },
    vkWaitSemaphores: { ...traced, before },
    vkDestroySemaphore: { ...traced, before },

    vkImportFenceFdKHR: { ...traced, review, after },
    vkGetFenceFdKHR: { ...traced, after },
    vkWaitForFences: { ...traced, before },
    vkResetFences: { ...traced, before },
    vkDestroyFence: { ...traced, before },

    vkQueueSubmit: { ...traced, before },
    vkQueueSubmit2: { ...traced, before },
    vkQueueBindSparse: { ...traced, before },
    vkQueuePresentKHR: { ...traced, before },
    vkAcquireNextImageKHR: { ...traced, after },
    vkAcquireNextImage2KHR: { ...traced, after },
  },
  deviceBegins: true,
  prints: [
    "VkBufferUsageFlagBits",
    "VkExternalFenceHandleTypeFlagBits",
    "VkExternalMemoryHandleTypeFlagBits",
    "VkExternalSemaphoreHandleTypeFlagBits",
    "VkFormat",
    "VkImageCreateFlagBits",
    "VkImageTiling",
    "VkImageUsageFlagBits",
    "VkResult",
  ],
};
