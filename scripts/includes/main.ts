// usage: npx tsx scripts/includes/main.ts PROJECT
// Fails if an include in a generated project runs up or in a circle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { faultyIncludes } from "./floors.js";

function sourcesIn(folder: string, prefix: string): [string, string][] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(h|cpp)$/.test(path))
    .sort()
    .map((path) => [prefix + path, readFileSync(join(folder, path), "utf8")]);
}

const [project = "out"] = process.argv.slice(2);
const faults = faultyIncludes(
  new Map([...sourcesIn(join(project, "runtime"), ""), ...sourcesIn(join(project, "generated"), "generated/")]),
);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
