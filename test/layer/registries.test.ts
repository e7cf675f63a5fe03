/** The host cases with a layer from another registry and its headers, compiled by Clang. */
import { describe, expect, test } from "vitest";
import { unpack } from "../rigs/debian.js";
import { checkedIds, checkedIdsOf, describeCases } from "../support/case-suite.js";
import { listCases } from "../support/cases.js";
import { buildLayer } from "../support/layers.js";
import { isInGuest, vkfd } from "../support/run.js";
import { need, world } from "../support/world.js";

// Debian's newest registry moves, so only `npm run test:newest` asks for it.
const suite = process.env.VKFD_TEST_SUITE;
const prefix = suite ? `${await unpack(suite, "libvulkan-dev", { refresh: true })}/usr` : world.rigs.trixie;
const registry = prefix && `${prefix}/share/vulkan/registry`;
const defaultIds = checkedIds();
const ids = registry ? await checkedIdsOf(registry) : defaultIds;

describe(suite ?? "trixie", () => {
  test("no rule in scope is unchecked, and each checked one has its cases", async (context) => {
    need(context, "trixie");
    const { rules } = JSON.parse((await vkfd(["coverage", "--json", "--registry", registry])).stdout);
    expect(rules.filter(({ vuid }) => /Fd(Info|Properties)?KHR-/.test(vuid)).length).toBeGreaterThanOrEqual(74);
    expect(rules.filter(({ status, note }) => status === "unchecked" || (status !== "checked" && !note))).toEqual([]);
    const tested = listCases().flatMap((each) => each.ids);
    expect([...ids].filter((id) => !tested.includes(id))).toEqual([]);
  });

  describeCases({
    ids,
    wants: (rig, each) => !isInGuest(rig) || (each.ids.length > 0 && !each.ids.some((id) => defaultIds.has(id))),
    options: async (context) => {
      need(context, "trixie");
      const env = { CXX: need(context, "clang") };
      return { layer: await buildLayer(suite ?? "trixie", ["--strict", "--registry", registry], env) };
    },
  });
});
