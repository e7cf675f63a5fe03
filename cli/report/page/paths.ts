/** Follows each payload across processes, and folds what repeats: steps within a payload, then payloads that go alike. */
import { type Finding, timeOf } from "../finding.js";
import { callerIn, placeOf } from "../frames.js";
import type { Process, TraceEvent } from "../trace/trace.js";

/** What is kept of a finding. */
export interface Fault {
  readonly id: string;
  readonly severity: Finding["severity"];
  readonly call: string;
  readonly pid: number;
  readonly processName: string;
  readonly time: number;
}

/** What a step is, apart from who did it and when. Equal actions are one object. */
export interface Action extends Pick<TraceEvent, "parameters"> {
  readonly index: number;
  readonly kind: TraceEvent["line"]["kind"];
  readonly call: string;
  readonly failure: string;
}

/** All the times that one process did one thing to a payload. The rest describes the first. */
export interface Step {
  readonly action: Action;
  readonly process: Process;
  readonly stack: TraceEvent["stack"];
  readonly time: number;
  readonly fd: number | undefined;
  readonly value: string;
  lastValue: string;
  count: number;
}

export interface Payload {
  readonly id: string;
  readonly start: number;
  readonly label: string;
  readonly test: string;
  readonly steps: Step[];
  /** Events that would have made more steps than a payload keeps. */
  overflow: number;
  faults?: Fault[];
}

/** Payloads that went the same way. */
export interface Path {
  /** The first with the worst fault, or else the first. */
  example: Payload;
  payloadCount: number;
  faultyCount: number;
  /** Over all the payloads, by `keyOf` a step. */
  readonly counts: Map<string, number>;
}

const maxSteps = 64;

export function processesOf({ steps }: Payload): Process[] {
  return [...new Set(steps.map(({ process }) => process))];
}

/** The same for the like step of another run of the same programs. */
export function keyOf({ action, process }: Step, processes: readonly Process[]): string {
  return `${processes.indexOf(process)}.${action.index}`;
}

/** 2 with an error, 1 with a warning, else 0. */
function gravityOf({ faults }: Payload): number {
  return faults ? 1 + Number(faults.some(({ severity }) => severity === "error")) : 0;
}

/** File numbers start again at each boot, and a process cannot export a payload of another that it never received. */
function isAnotherPayload({ steps, overflow }: Payload, { line, process }: TraceEvent): boolean {
  if (line.kind !== "export" || overflow > 0) return false;
  return steps.some(({ action }) => action.kind === "export") && steps.every((step) => step.process !== process);
}

export class Paths {
  /** Each id's payloads, oldest first. */
  readonly #payloads = new Map<string, Payload[]>();
  readonly #actions = new Map<string, Action>();
  /** By the index of the stack. */
  readonly #sites: string[] = [];

  addEvent(event: TraceEvent): void {
    const { line, process, stack } = event;
    const payload = this.#payloadOf(event);
    const action = this.#actionOf(event);
    const step = payload.steps.find((earlier) => earlier.action === action && earlier.process === process);
    if (step) {
      step.count++;
      step.lastValue = line.value;
    } else if (payload.steps.length < maxSteps) {
      const { time, fd, value } = line;
      payload.steps.push({ action, process, stack, time, fd, value, lastValue: value, count: 1 });
    } else payload.overflow++;
  }

  /** Only after the last event. */
  addFinding(finding: Finding): void {
    const { id, severity, call, process } = finding;
    const fault = { id, severity, call, pid: process.pid, processName: process.name, time: timeOf(finding) };
    const candidates = this.#payloads.get(finding.payload) ?? [];
    const payload = candidates.findLast(({ start }) => start <= fault.time) ?? candidates[0];
    if (!payload) return;
    payload.faults ??= [];
    const isKnown = payload.faults.some((other) => other.id === id && other.call === call && other.pid === fault.pid);
    if (!isKnown && payload.faults.length < maxSteps) payload.faults.push(fault);
  }

  /** Errors first, then warnings, then what crossed processes, then in order of time. Descriptors that never met Vulkan are left out. */
  fold(): Path[] {
    const paths = new Map<string, Path>();
    for (const payload of [...this.#payloads.values()].flat()) {
      const metVulkan = payload.steps.some(({ action }) => action.kind === "export" || action.kind === "import");
      if (!metVulkan && !payload.faults) continue;
      const processes = processesOf(payload);
      const keys = payload.steps.map((step) => keyOf(step, processes));
      // Sorted, as the steps of two processes may interleave differently each time.
      const signature = JSON.stringify([processes.map(({ name }) => name), keys.toSorted()]);
      const path = paths.get(signature) ?? {
        example: payload,
        payloadCount: 0,
        faultyCount: 0,
        counts: new Map<string, number>(),
      };
      paths.set(signature, path);
      path.payloadCount++;
      if (payload.faults) path.faultyCount++;
      if (gravityOf(payload) > gravityOf(path.example)) path.example = payload;
      for (const [index, key] of keys.entries())
        path.counts.set(key, (path.counts.get(key) ?? 0) + (payload.steps[index]?.count ?? 0));
    }
    const rank = ({ example }: Path): number => 2 * gravityOf(example) + Number(processesOf(example).length > 1);
    return [...paths.values()].sort((a, b) => rank(b) - rank(a) || a.example.start - b.example.start);
  }

  #payloadOf(event: TraceEvent): Payload {
    const { payload: id, time, label, test } = event.line;
    const earlier = this.#payloads.get(id) ?? [];
    const latest = earlier.at(-1);
    if (latest && !isAnotherPayload(latest, event)) return latest;
    const payload = { id, start: time, label, test, steps: [], overflow: 0 };
    this.#payloads.set(id, [...earlier, payload]);
    return payload;
  }

  /** Only the caller counts: one line that is reached in several ways is still one step. */
  #siteOf(stack: TraceEvent["stack"]): string {
    if (!stack) return "";
    const known = this.#sites[stack.index];
    if (known !== undefined) return known;
    const caller = callerIn(stack.value);
    return (this.#sites[stack.index] = caller ? placeOf(caller) : "");
  }

  #actionOf({ line: { kind, call, failure }, stack, parameters }: TraceEvent): Action {
    const key = `${kind} ${this.#siteOf(stack)} ${parameters?.index ?? ""} ${call} ${failure}`;
    const known = this.#actions.get(key);
    if (known) return known;
    const action = { index: this.#actions.size, kind, call, failure, parameters };
    this.#actions.set(key, action);
    return action;
  }
}
