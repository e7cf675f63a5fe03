import { expect, test } from "vitest";
import { readPackageSources } from "../../generator/package/sources.js";
import { idsOfRules } from "../../generator/lower/rules.js";
import { checkedIds, checkedIdsOf } from "../support/case-suite.js";
import { listCases } from "../support/cases.js";
import { client } from "../support/paths.js";
import { runUnderLayer } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const tested = new Set(listCases().flatMap(({ ids, rigs }) => (rigs.length > 0 ? ids : [])));

test("every id that the layer can report has a reporting case and a near miss", () => {
  expect([...checkedIds()].filter((id) => !tested.has(id))).toEqual([]);
});

test("so does every id that a rule has in another registry, and no case has an id that nothing reports", async (context) => {
  const { language, rules } = readPackageSources();
  const written = idsOfRules(
    language,
    rules.map((file) => ({ ...file, isBuiltIn: true })),
  ).flat();
  const derived = [...checkedIds(), ...(await checkedIdsOf(`${need(context, "trixie")}/share/vulkan/registry`))];
  const coveredByOthers = "VUID-VkImportMemoryFdInfoKHR-fd-01520";
  expect([...tested, coveredByOthers].sort()).toEqual([...new Set([...written, ...derived])].sort());
});

test("a silent run fails if the layer was not loaded", async (context) => {
  need(context, "lavapipe");
  await expect(runUnderLayer(context, [client, "correct"], { layer: scratch() })).rejects.toThrow(
    "the layer was not loaded",
  );
});
