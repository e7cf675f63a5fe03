import { before, callsDown, review, sync, type Feature } from "./feature.js";

/** Waits that cannot end, and those that take long. */
export const waits: Feature = {
  name: "waits",
  hooks: {
    vkQueueSubmit: { ...sync, review },
    vkQueueSubmit2: { ...sync, review },
    vkQueueBindSparse: { ...sync, review },
    vkQueuePresentKHR: { ...sync, review },

    vkWaitForFences: { ...sync, callsDown },
    vkWaitSemaphores: { ...sync, callsDown },
    vkQueueWaitIdle: { ...sync, before },
    vkDeviceWaitIdle: { ...sync, before },
  },
  calls: ["vkCreateFence", "vkDestroyFence", "vkQueueSubmit", "vkWaitForFences"],
};
