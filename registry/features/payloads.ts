import { after, before, sync, type Feature } from "./feature.js";

/** The state of semaphores, fences and queues. */
export const payloads: Feature = {
  name: "payloads",
  hooks: {
    vkCreateSemaphore: { ...sync, after },
    vkDestroySemaphore: { ...sync, before },
    vkImportSemaphoreFdKHR: { ...sync, after },
    vkGetSemaphoreFdKHR: { ...sync, after },
    vkSignalSemaphore: { ...sync, before },
    vkWaitSemaphores: { ...sync, after },
    vkGetSemaphoreCounterValue: { ...sync, after },

    vkCreateFence: { ...sync, after },
    vkDestroyFence: { ...sync, before },
    vkImportFenceFdKHR: { ...sync, after },
    vkGetFenceFdKHR: { ...sync, after },
    vkResetFences: { ...sync, after },
    vkWaitForFences: { ...sync, after },
    vkGetFenceStatus: { ...sync, after },

    vkQueueSubmit: { ...sync, before },
    vkQueueSubmit2: { ...sync, before },
    vkQueueBindSparse: { ...sync, before },
    vkQueuePresentKHR: { ...sync, before },
    vkAcquireNextImageKHR: { ...sync, after },
    vkAcquireNextImage2KHR: { ...sync, after },
    vkQueueWaitIdle: { ...sync, after },
    vkDeviceWaitIdle: { ...sync, after },
  },
  calls: [
    "vkGetPhysicalDeviceExternalSemaphoreProperties",
    "vkGetPhysicalDeviceExternalFenceProperties",
    "vkGetFenceStatus",
    "vkGetSemaphoreCounterValue",
  ],
};
