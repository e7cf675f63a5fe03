/** The manual's tables come from the same data as the layer. `npm run docs` writes them again. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { expect, test } from "vitest";
import { loadAnalysis } from "../../cli/build/load.js";
import { groupBy, sortedBy } from "../../generator/base/collections.js";
import { driverFaults } from "../../registry/driver-faults.js";
import { settings } from "../../registry/settings.js";
import { listCases } from "../support/cases.js";
import { root } from "../support/paths.js";
import { need } from "../support/world.js";

const code = (text: unknown) => `\`${text}\``;

async function expectTable(page: string, rows: string[][]) {
  const path = join(root, "docs", page);
  const lines = [rows[0], rows[0].map(() => "-"), ...rows.slice(1)].map((cells) => `|${cells.join("|")}|`);
  // Not aligned, so that one new row is one changed line.
  const table = `<!-- prettier-ignore-start -->\n${lines.join("\n")}\n<!-- prettier-ignore-end -->`;
  const text = readFileSync(path, "utf8").replace(
    /<!-- prettier-ignore-start -->[^]*<!-- prettier-ignore-end -->/,
    () => table,
  );
  expect(text).toContain(table);
  await expect(await format(text, { filepath: path, printWidth: 120 })).toMatchFileSnapshot(path);
}

test("rules", async (context) => {
  const { coverage } = loadAnalysis({ registry: `${need(context, "trixie")}/share/vulkan/registry` });
  const names = {
    lavapipe: "lavapipe",
    swiftShader: "SwiftShader",
    guest: "guest",
    testDriver: "test driver",
    guestTestDriver: "test driver in the guest",
  };
  const cases = listCases().filter(({ ids }) => ids.length > 0);
  const here = (ids: string[]) => ids.find((id) => coverage.some(({ vuid }) => vuid === id)) ?? ids[0];
  const byId = groupBy(cases, ({ ids }) => here(ids));

  const rows = sortedBy(new Set([...coverage.map(({ vuid }) => vuid), ...byId.keys()]), (id) => id.toLowerCase()).map(
    (id) => {
      const own = byId.get(id) ?? [];
      const { status, note } = coverage.find(({ vuid }) => vuid === id) ?? {
        status: "checked",
        note: id.startsWith("VUID") ? "Only in later registries." : "",
      };
      const later = own[0]?.ids.filter((other) => other !== id).map((other) => `Also ${other.slice(-5)}.`) ?? [];
      const rigs = Object.keys(names).filter((rig) => own.some((each) => each.rigs.includes(rig)));
      return [code(id), status, rigs.map((rig) => names[rig]).join(", "), [...later, note].join(" ").trim()];
    },
  );
  await expectTable("rules.md", [["Id", "Status", "Proven on", "Note"], ...rows]);
});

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
