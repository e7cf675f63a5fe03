import { after, before, scope, type Feature } from "./feature.js";

/** Callbacks and object names. */
export const debugging: Feature = {
  name: "debugging",
  hooks: {
    vkCreateDebugUtilsMessengerEXT: { ...scope, after },
    vkDestroyDebugUtilsMessengerEXT: { ...scope, before },
    vkCreateDebugReportCallbackEXT: { ...scope, after },
    vkDestroyDebugReportCallbackEXT: { ...scope, before },
    vkSetDebugUtilsObjectNameEXT: { ...scope, before },
    vkDebugMarkerSetObjectNameEXT: { ...scope, before },
  },
};
