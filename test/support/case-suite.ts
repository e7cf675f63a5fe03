import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Case, listCases, type Rig } from "./cases.js";
import { root } from "./paths.js";
import { isInGuest, runClient, type RunOptions, vkfd } from "./run.js";
import { need, scratch } from "./world.js";

/**
 * Every id that a generated layer can report. It is read from the output, because a process that has run the generator
 * is large, and so is slow to start each of its thousand children.
 */
export function checkedIds(out = join(root, "out")) {
  const messages = readFileSync(join(out, "generated/messages.h"), "utf8");
  const ids = [...messages.matchAll(/^inline constexpr Message \w+\{\s*"([^"]+)"/gm)].map(([, id]) => id);
  if (ids.length !== messages.match(/constexpr Message/g)?.length) throw new Error("messages.h has another form");
  return new Set(ids);
}

export async function checkedIdsOf(registry: string) {
  const out = scratch();
  const { exitCode, stderr } = await vkfd(["generate", "--registry", registry, "--out", out]);
  if (exitCode !== 0) throw new Error(stderr);
  return checkedIds(out);
}

interface Suite {
  ids: Set<string>;
  wants: (rig: Rig, each: Case) => boolean;
  /** How to run the clients. It may build a layer, and is awaited in every test. */
  options?: (context: Parameters<typeof need>[0]) => Promise<RunOptions>;
}

/** A test for each case and rig: the faulty run reports exactly its id, and the near miss nothing. */
export function describeCases({ ids, wants, options }: Suite) {
  for (const each of listCases()) {
    const id = each.ids.find((candidate) => ids.has(candidate));
    // A case for a rule of other registries is run with those.
    if (each.ids.length > 0 && !id) continue;
    for (const rig of each.rigs.filter((candidate) => wants(candidate, each))) {
      describe.concurrent(rig, () => {
        test(each.name, async (context) => {
          const common = { ...(await options?.(context)), rig };
          // With the default layer on the host, the near miss runs in each mode. Elsewhere the stricter one will do.
          for (const underRun of isInGuest(rig) || common.layer ? each.modes.slice(-1) : each.modes) {
            const { ids: found, output } = await runClient(context, each.name, { ...common, underRun });
            expect(found, output).toEqual([]);
          }
          if (!id) return;
          const faulty = await runClient(context, each.name, { ...common, underRun: each.modes[0], faulty: true });
          expect(faulty.ids, faulty.output).toEqual([id]);
        });
      });
    }
  }
}
