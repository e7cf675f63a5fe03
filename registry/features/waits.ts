import { before, callsDown, review, sync, type Feature } from "./feature.js";

/** Waits that cannot end, and those that take long. */
export const waits: Feature = {
  name: "waits",
  hooks: {
    vkQueueSubmit: { ...sync, review, callsDown },
    vkQueueSubmit2: { ...sync, review, callsDown },
    vkQueueBindSparse: { ...sync, review, callsDown },
    vkQueuePresentKHR: { ...sync, review, callsDown },

    vkWaitForFences: { ...sync, callsDown },
    vkWaitSemaphores: { ...sync, callsDown },
    vkQueueWaitIdle: { ...sync, before },
    vkDeviceWaitIdle: { ...sync, before },
  },
  calls: ["vkCreateFence", "vkDestroyFence", "vkQueueSubmit", "vkWaitForFences"],
};
