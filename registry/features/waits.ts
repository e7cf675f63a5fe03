import type { Feature } from "./feature.js";

/** Waits that cannot end, and those that take long. */
export const waits: Feature = {
  name: "waits",
  hooks: {},
};
