import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(root, "dist/cli/main.js");

/** What the tests build. It is kept between runs, so that only what changed is built again. */
export const built = (...path: string[]) => join(root, "out/test", ...path);

export const defaultLayer = join(root, "out/layer");
export const client = built("clients/client");
