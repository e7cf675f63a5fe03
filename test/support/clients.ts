import { join } from "node:path";
import { buildWithCMake } from "../../cli/build/cmake.js";
import { drmHeaders } from "../rigs/mesa.js";
import { built, root } from "./paths.js";

interface Extras {
  /** The prefix of newer Vulkan headers, for the programs that need them. */
  newer?: string;
  /** Whether to build what RADV and NVK need. */
  bridge: boolean;
}

export async function buildClients({ newer, bridge }: Extras) {
  const definitions = {
    NEWER_HEADERS: newer ? join(newer, "include") : "",
    DRM_HEADERS: bridge ? await drmHeaders() : "",
  };
  await buildWithCMake({ source: join(root, "test"), build: built("clients"), what: "the test clients", definitions });
}
