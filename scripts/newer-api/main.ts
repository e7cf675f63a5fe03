// usage: npx tsx scripts/newer-api/main.ts OLDEST NEWEST
// Writes registry/newer-api.ts from two registry folders: the oldest that vkfd supports, and the newest there is.
import { writeFileSync } from "node:fs";
import { loadRegistry } from "../../cli/build/load.js";
import { tableText } from "./table.js";

const [oldest, newest] = process.argv.slice(2);
if (oldest === undefined || newest === undefined) {
  console.error("usage: npx tsx scripts/newer-api/main.ts OLDEST NEWEST");
  process.exit(2);
}
writeFileSync(
  new URL("../../registry/newer-api.ts", import.meta.url),
  tableText(loadRegistry(oldest), loadRegistry(newest)),
);
