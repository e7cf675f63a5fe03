import { after, before, scope, type Feature } from "./feature.js";

/** Allocations. */
export const memory: Feature = {
  name: "memory",
  hooks: {
    vkAllocateMemory: { ...scope, before, after },
    vkFreeMemory: { ...scope, before },
    vkGetMemoryFdPropertiesKHR: { ...scope, after },
  },
  calls: ["vkGetMemoryFdPropertiesKHR"],
};
