/** The open shared descriptors of each program over time, in few enough points to draw at once. */
import type { Process } from "../trace/trace.js";

const maxPoints = 1500;
const maxLines = 6;

export interface Plot {
  readonly names: readonly string[];
  /** Seconds since the start, then a row of counts for each name. */
  readonly rows: readonly (readonly number[])[];
  readonly peak: number;
}

interface Change {
  readonly time: number;
  readonly name: string;
  readonly by: number;
}

/** The programs with the highest peaks, each of which gets a line of its own. */
function busiest(changes: readonly Change[]): string[] {
  const programs = new Map<string, { open: number; peak: number }>();
  for (const { name, by } of changes) {
    const program = programs.get(name) ?? { open: 0, peak: 0 };
    program.peak = Math.max(program.peak, (program.open += by));
    programs.set(name, program);
  }
  const names = [...programs].sort(([, a], [, b]) => b.peak - a.peak).map(([name]) => name);
  return names.length > maxLines ? names.slice(0, maxLines - 1) : names;
}

export class OpenCounts {
  readonly #changes: Change[] = [];
  readonly #latest = new Map<Process, number>();

  add(process: Process, time: number, count: number): void {
    this.#changes.push({ time, name: process.name, by: count - (this.#latest.get(process) ?? 0) });
    this.#latest.set(process, count);
  }

  plot(start: number, end: number): Plot | undefined {
    const changes = this.#changes.sort((a, b) => a.time - b.time);
    if (changes.length === 0) return undefined;
    const names = busiest(changes);
    const hasOthers = changes.some(({ name }) => !names.includes(name));
    const open = [...names, ...(hasOthers ? [""] : [])].map(() => 0);

    // A slot of time shows its highest counts and then its last, so that no spike is lost.
    const slotLength = changes.length > maxPoints ? (end - start) / (maxPoints / 2) : 0;
    const points = [{ time: start, counts: [...open] }];
    let slot: (typeof points)[number] | undefined;
    for (const [index, { time, name, by }] of changes.entries()) {
      const line = names.includes(name) ? names.indexOf(name) : names.length;
      open[line] = (open[line] ?? 0) + by;
      slot ??= { time, counts: [...open] };
      slot.counts[line] = Math.max(slot.counts[line] ?? 0, open[line]);
      if ((changes[index + 1]?.time ?? Infinity) <= slot.time + slotLength) continue;
      points.push(slot, { time: time + 0.5, counts: [...open] });
      slot = undefined;
    }
    points.push({ time: end + 1, counts: open });
    return {
      names: [...names, ...(hasOthers ? ["all others"] : [])],
      rows: [
        points.map(({ time }) => (time - start) / 1e6),
        ...open.map((_, line) => points.map(({ counts }) => counts[line] ?? 0)),
      ],
      peak: Math.max(...points.flatMap(({ counts }) => counts)),
    };
  }
}
