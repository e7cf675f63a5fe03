import type { Feature } from "./feature.js";

/** Shared buffers and images, through barriers and submits. */
export const use: Feature = {
  name: "use",
  hooks: {},
};
