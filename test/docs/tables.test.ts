/** The manual's tables come from the same data as the layer. `npm run docs` writes them again. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { driverFaults } from "../../registry/driver-faults.js";
import { settings } from "../../registry/settings.js";
import { root } from "../support/paths.js";

const code = (text: unknown) => `\`${text}\``;

async function expectTable(page: string, rows: string[][]) {
  const path = join(root, "docs", page);
  const lines = [rows[0], rows[0].map(() => "-"), ...rows.slice(1)].map((cells) => `|${cells.join("|")}|`);
  // Not aligned, so that one new row is one changed line.
  const table = `<!-- npm run docs writes this table -->\n${lines.join("\n")}\n<!-- end of the table -->`;
  const text = readFileSync(path, "utf8").replace(
    /<!-- npm run docs writes this table -->[^]*<!-- end of the table -->/,
    () => table,
  );
  expect(text).toContain(table);
  await expect(text).toMatchFileSnapshot(path);
}

test("settings", async () => {
  const rows = settings.map((setting) => {
    const flags =
      setting.type === "flags"
        ? Object.entries(setting.flags).map(([flag, meaning]) => `<br>${code(flag)}: ${meaning}.`)
        : [];
    return [code(setting.key), String(setting.default) && code(setting.default), setting.description + flags.join("")];
  });
  await expectTable("usage.md", [["Key", "Default", "Meaning"], ...rows]);
});

test("driver faults", async () => {
  const rows = Object.entries(driverFaults).map(([id, { basis, meaning }]) => [code(id), basis, meaning]);
  await expectTable("drivers.md", [["Id", "Rests on", "Meaning"], ...rows]);
});
