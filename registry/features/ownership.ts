import { after, before, scope, sync, type Feature } from "./feature.js";

/** Who owns each descriptor. */
export const ownership: Feature = {
  name: "ownership",
  hooks: {
    vkAllocateMemory: { ...scope, after, handsOver: "pAllocateInfo" },
    vkFreeMemory: { ...scope, before, after },
    vkGetMemoryFdKHR: { ...scope, before, after },
    vkDestroySemaphore: { ...sync, before, after },
    vkImportSemaphoreFdKHR: { ...sync, after, handsOver: "pImportSemaphoreFdInfo" },
    vkGetSemaphoreFdKHR: { ...sync, before, after },
    vkDestroyFence: { ...sync, before, after },
    vkImportFenceFdKHR: { ...sync, after, handsOver: "pImportFenceFdInfo" },
    vkGetFenceFdKHR: { ...sync, before, after },
  },
};
