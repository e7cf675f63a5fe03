/** Adds functions and lines to frames that the layer left as addresses, where this machine has the same modules. */
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { groupBy } from "../../generator/base/collections.js";
import { noneIfUnreadable } from "../common/files.js";
import type { Frame } from "./frames.js";

/** Linkers put the note with the build id right after the headers. */
const headBytes = 16 << 10;

function headOf(path: string): Buffer {
  const head = Buffer.alloc(headBytes);
  const fd = openSync(path, "r");
  try {
    return head.subarray(0, readSync(fd, head));
  } finally {
    closeSync(fd);
  }
}

/** Another build's lines would mislead. */
function isSameBuild({ module, buildId }: Frame): boolean {
  if (!module.startsWith("/") || !/^([0-9a-f]{2}){8,}$/.test(buildId)) return false;
  const [head] = noneIfUnreadable(() => (statSync(module).isFile() ? [headOf(module)] : []));
  return head?.includes(Buffer.from(buildId, "hex")) ?? false;
}

/** For each frame of one module, the functions that are inlined there, innermost first. None without addr2line. */
function lookUp(module: string, frames: readonly Frame[]): [Frame, Frame[]][] {
  const options = ["--addresses", "--functions", "--inlines", "--demangle", `--exe=${module}`];
  const { stdout, status } = spawnSync("addr2line", [...options, ...frames.map(({ offset }) => offset)], {
    encoding: "utf8",
    timeout: 30_000,
  });
  const answers = status === 0 ? stdout.split(/^0x[0-9a-f]+\n/m).slice(1) : [];
  return frames.map((frame, index) => [
    frame,
    [...(answers[index] ?? "").matchAll(/^(.*)\n(.*):(\d+|\?).*\n/gm)].flatMap(([, name = "", file = "", line]) =>
      // With no line, the name is that of the nearest exported symbol, which may be far away.
      Number(line) > 0 ? [{ ...frame, function: name, file, line: Number(line) }] : [],
    ),
  ]);
}

const resolved = new Map<string, Frame[]>();

export function withLines(frames: readonly Frame[]): Frame[] {
  const key = JSON.stringify(frames);
  const known = resolved.get(key);
  if (known) return known;
  const bare = frames.filter((frame) => frame.file === "" && /^0x[0-9a-f]+$/.test(frame.offset) && isSameBuild(frame));
  const found = new Map([...groupBy(bare, ({ module }) => module)].flatMap(([module, some]) => lookUp(module, some)));
  const result = frames.flatMap((frame) => {
    const inlined = found.get(frame) ?? [];
    return inlined.length > 0 ? inlined : [frame];
  });
  resolved.set(key, result);
  return result;
}
