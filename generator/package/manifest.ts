import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";

const manifestPath = createRequire(import.meta.url).resolve("vkfd/package.json");

/** The package's own folder. It may be read-only, and nothing is ever written there. */
export const packageRoot = dirname(manifestPath);

export const packageVersion = (JSON.parse(readFileSync(manifestPath, "utf8")) as { version: string }).version;
