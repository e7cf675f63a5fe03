import { describe, expect, test } from "vitest";
import { loadAnalysis } from "../../cli/build/load.js";
import { type Case, listCases, type Rig } from "./cases.js";
import { isInGuest, runClient, type RunOptions } from "./run.js";
import { need } from "./world.js";

/** Every id that a layer built from this registry can report. */
export function checkedIds(registry?: string) {
  return new Set(loadAnalysis({ registry }).checks.map(({ message }) => message.id));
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
