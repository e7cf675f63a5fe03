import { after, before, scope, type Feature } from "./feature.js";

/** Allocations. */
export const memory: Feature = {
  name: "memory",
  hooks: {
    vkAllocateMemory: { ...scope, after },
    vkFreeMemory: { ...scope, before },
  },
  calls: ["vkGetMemoryFdPropertiesKHR"],
};
