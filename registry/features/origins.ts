import { after, before, scope, sync, type Feature } from "./feature.js";

/** The record that an exported descriptor carries. */
export const origins: Feature = {
  name: "origins",
  hooks: {
    vkGetMemoryFdKHR: { ...scope, after },
    vkFreeMemory: { ...scope, before },
    vkGetSemaphoreFdKHR: { ...sync, after },
    vkGetFenceFdKHR: { ...sync, after },
  },
  deviceBegins: true,
  calls: ["vkEnumeratePhysicalDevices"],
};
