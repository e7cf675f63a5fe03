import { after, scope, sync, type Feature } from "./feature.js";

/** The record that an exported descriptor carries. */
export const origins: Feature = {
  name: "origins",
  hooks: {
    vkGetMemoryFdKHR: { ...scope, after },
    vkGetSemaphoreFdKHR: { ...sync, after },
    vkGetFenceFdKHR: { ...sync, after },
  },
};
