import type { Feature } from "./feature.js";

/** The imports and exports that a device holds. */
export const holdings: Feature = {
  name: "holdings",
  hooks: {},
};
