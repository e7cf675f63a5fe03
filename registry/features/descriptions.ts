import type { Feature } from "./feature.js";

/** What shared memory holds, on both sides. */
export const descriptions: Feature = {
  name: "descriptions",
  hooks: {},
};
