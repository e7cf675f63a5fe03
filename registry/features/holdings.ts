import { after, before, scope, sync, type Feature } from "./feature.js";

/** The imports and exports that a device holds. */
export const holdings: Feature = {
  name: "holdings",
  hooks: {
    vkAllocateMemory: { ...scope, after },
    vkGetMemoryFdKHR: { ...scope, after },
    vkFreeMemory: { ...scope, before },
    vkImportSemaphoreFdKHR: { ...sync, before, after },
    vkGetSemaphoreFdKHR: { ...sync, after },
    vkDestroySemaphore: { ...sync, before },
    vkImportFenceFdKHR: { ...sync, before, after },
    vkGetFenceFdKHR: { ...sync, after },
    vkDestroyFence: { ...sync, before },
  },
  deviceEnds: true,
};
