import { after, type Feature, scope, sync } from "./feature.js";

/** What a run says of itself: the devices, exports and imports that it saw, and what a newer API turned off. */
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
