import { before, scope, sync, type Feature } from "./feature.js";

/** The stack of an export, for findings in another process. */
export const exportSites: Feature = {
  name: "exportSites",
  hooks: {
    vkGetMemoryFdKHR: { ...scope, before },
    vkGetSemaphoreFdKHR: { ...sync, before },
    vkGetFenceFdKHR: { ...sync, before },
  },
  deviceBegins: true,
};
