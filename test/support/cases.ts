import { execaSync } from "execa";
import { client } from "./paths.js";

/** In the order of the bits of `Where` in clients/harness/case.h. */
const rigs = ["lavapipe", "swiftShader", "guest", "testDriver", "guestTestDriver", "radv", "nvk"] as const;
const bits = [...rigs, "underRun", "alone", "threaded"] as const;
export type Rig = (typeof rigs)[number];

export interface Case {
  name: string;
  /** Every id that the rule has had; none for a case that must be silent. */
  ids: string[];
  file: string;
  rigs: Rig[];
  /** Whether it runs as under `vkfd run`: one way, the other, or both. */
  modes: boolean[];
  /** Whether it also runs under ThreadSanitizer. */
  isThreaded: boolean;
}

export function listCases(): Case[] {
  return execaSync(client, ["--list"], { lines: true })
    .stdout.map((line) => line.split("\t"))
    .filter(([, ids]) => ids !== "-")
    .map(([name, ids, where, file]) => {
      const has = (bit: (typeof bits)[number]) => (Number(where) & (1 << bits.indexOf(bit))) !== 0;
      const modes = has("underRun") ? [true] : has("alone") ? [false] : [false, true];
      return {
        name,
        ids: ids.split(" ").filter(Boolean),
        file,
        rigs: rigs.filter(has),
        modes,
        isThreaded: has("threaded"),
      };
    });
}
