/** Lays out a path as a sequence diagram: a lane for each process, and a row for each step. */
import { callerIn, describeFrameBriefly } from "../frames.js";
import type { Process } from "../trace/trace.js";
import { type Fault, keyOf, type Path, processesOf, type Step } from "./paths.js";
import { anchorOf, durationText, numberText } from "./text.js";

const size = { heading: 44, line: 17, gap: 9, dot: 13, arrow: 22, minLane: 250 } as const;

interface Line {
  readonly y: number;
  readonly text: string;
}

interface Row {
  /** Horizontal positions are percentages, so that lanes stretch and text does not. */
  readonly x: string;
  readonly y: number;
  readonly height: number;
  readonly kind: string;
  readonly tone: "plain" | "key" | Fault["severity"];
  readonly call: string;
  readonly repeats: string;
  readonly details: Line;
  readonly faults: readonly (Line & { readonly anchor: string })[];
}

interface Arrow {
  readonly from: string;
  readonly to: string;
  /** It runs down its source's lane from `startY`, and then across. */
  readonly startY: number;
  readonly y: number;
  /** No send and receipt were recorded, so the way that the descriptor took is unknown. */
  readonly isInferred: boolean;
}

export interface Diagram {
  readonly height: number;
  readonly minWidth: number;
  readonly laneWidth: string;
  readonly lanes: readonly { readonly x: string; readonly name: string; readonly pid: number }[];
  readonly rows: readonly Row[];
  readonly arrows: readonly Arrow[];
}

/** A step, or a fault in a call that the trace does not hold. */
interface Entry {
  readonly process: Process;
  readonly time: number;
  readonly step?: Step;
  readonly faults: Fault[];
}

function entriesOf({ example }: Path, processes: Process[]): Entry[] {
  const entries: Entry[] = example.steps.map((step) => ({ process: step.process, time: step.time, step, faults: [] }));
  for (const fault of example.faults ?? []) {
    const distance = ({ time }: Entry): number => Math.abs(time - fault.time);
    const [entry] = entries
      .filter(({ process, step }) => process.pid === fault.pid && step?.action.call === fault.call)
      .sort((a, b) => distance(a) - distance(b));
    if (entry) {
      entry.faults.push(fault);
      continue;
    }
    const stranger = { index: -1, pid: fault.pid, name: fault.processName, seesDescriptors: false };
    const process = processes.find(({ pid }) => pid === fault.pid) ?? stranger;
    if (process === stranger) processes.push(process);
    entries.push({ process, time: fault.time, faults: [fault] });
  }
  return entries.sort((a, b) => a.time - b.time);
}

/** The step that the payload came from, if it arrives with this entry. */
function sourceOf({ step, process }: Entry, earlier: readonly Entry[]): Entry | undefined {
  const kind = step?.action.kind;
  const isFirstSeen = earlier.every((entry) => entry.process !== process);
  if (kind !== "receive" && !isFirstSeen) return undefined;
  const lastOther = (wanted: string): Entry | undefined =>
    earlier.findLast((entry) => entry.process !== process && entry.step?.action.kind === wanted);
  return lastOther("send") ?? lastOther("export");
}

function detailsOf({ step, time }: Entry, start: number): string {
  const caller = callerIn(step?.stack?.value ?? []);
  const values = step && [...new Set([step.value, step.lastValue])].join(" to ");
  return [
    durationText(Math.max(time - start, 0)),
    step?.fd !== undefined && `fd ${step.fd}`,
    values && `value ${values}`,
    caller && describeFrameBriefly(caller),
  ]
    .filter(Boolean)
    .join(" · ");
}

function toneOf({ step, faults }: Entry): Row["tone"] {
  if (faults.some(({ severity }) => severity === "error")) return "error";
  if (faults.length > 0) return "warning";
  return step?.action.kind === "export" || step?.action.kind === "import" ? "key" : "plain";
}

/** Times are shown from `start`. */
export function layOut(path: Path, start: number): Diagram {
  const processes = processesOf(path.example);
  const entries = entriesOf(path, processes);
  const percent = (lanes: number): string => `${Number(((100 * lanes) / processes.length).toFixed(3))}%`;
  const xOf = (process: Process): string => percent(processes.indexOf(process));

  const rows: Row[] = [];
  const arrows: Arrow[] = [];
  let y: number = size.heading;
  for (const [index, entry] of entries.entries()) {
    const { step, process, faults } = entry;
    const source = sourceOf(entry, entries.slice(0, index));
    if (source) {
      arrows.push({
        from: xOf(source.process),
        startY: (rows[entries.indexOf(source)]?.y ?? y) + size.dot,
        to: xOf(process),
        y: y + size.gap,
        isInferred: step?.action.kind !== "receive",
      });
      y += size.arrow;
    }
    const count = step ? (path.counts.get(keyOf(step, processes)) ?? 1) : 1;
    const lineAt = (number: number): number => size.line * (number + 1);
    const height = lineAt(1 + faults.length) + size.gap;
    const call = step?.action.call ?? faults[0]?.call ?? "";
    rows.push({
      x: xOf(process),
      y,
      height,
      kind: step ? step.action.kind + (step.action.failure ? ` failed with ${step.action.failure}` : "") : "",
      tone: toneOf(entry),
      call: call === step?.action.kind ? "" : call,
      repeats: count > 1 ? `×${numberText(count)}` : "",
      details: { y: lineAt(1), text: detailsOf(entry, start) },
      faults: faults.map(({ id, severity }, at) => ({
        y: lineAt(2 + at),
        text: `${severity}: ${id}`,
        anchor: anchorOf(id),
      })),
    });
    y += height;
  }
  return {
    height: y + size.gap,
    minWidth: processes.length * size.minLane,
    laneWidth: percent(1),
    lanes: processes.map((process) => ({ x: xOf(process), name: process.name, pid: process.pid })),
    rows,
    arrows,
  };
}
