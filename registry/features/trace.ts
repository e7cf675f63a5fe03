import type { Feature } from "./feature.js";

/** The events of a trace file. */
export const trace: Feature = {
  name: "trace",
  hooks: {},
};
