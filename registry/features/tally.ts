import { after, type Feature, scope, sync } from "./feature.js";

/** The devices, exports and imports that `vkfd run` says it saw. */
export const tally: Feature = {
  name: "tally",
  deviceBegins: true,
  hooks: {
    vkAllocateMemory: { ...scope, after },
    vkGetMemoryFdKHR: { ...scope, after },
    vkImportSemaphoreFdKHR: { ...sync, after },
    vkGetSemaphoreFdKHR: { ...sync, after },
    vkImportFenceFdKHR: { ...sync, after },
    vkGetFenceFdKHR: { ...sync, after },
  },
};
