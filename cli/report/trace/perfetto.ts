/** Trace Event JSON, which Perfetto and chrome://tracing open. Written piece by piece. */
import { type Finding, headline, testOf, timeOf } from "../finding.js";
import { callerIn, describeFrame } from "../frames.js";
import { safeJson } from "../safe-json.js";
import type { Process, TraceEvent, TraceListener } from "./trace.js";

interface Track {
  readonly pid: number;
  readonly tid: number;
}

/** Above any pid that Linux gives. */
const firstSparePid = 1 << 23;

export class PerfettoWriter implements TraceListener {
  #pending = '{"displayTimeUnit":"ms","traceEvents":[';
  #separator = "\n";
  #flowCount = 0;
  readonly #pids = new Map<Process, number>();
  readonly #namedPids = new Set<number>();
  readonly #lastExports = new Map<string, Track & { readonly ts: number }>();

  onEvent({ line, process, stack, parameters }: TraceEvent): void {
    const { kind, time, call, payload, fd, object, value, failure } = line;
    const pid = this.#pidOf(process);
    const place = { pid, tid: pid === process.pid ? line.thread || pid : pid + line.thread, ts: time };
    const caller = callerIn(stack?.value ?? []);
    const site = caller && describeFrame(caller);
    const details = { call, payload, fd, object, value, failure, site, test: testOf(line), ...parameters?.value };
    const args = Object.fromEntries(Object.entries(details).filter(([, detail]) => detail !== ""));
    // A flow needs a slice at each end, so an event lasts a microsecond.
    this.#add({ ph: "X", cat: "vkfd", name: kind, ...place, dur: 1, args });

    if (kind === "export") this.#lastExports.set(payload, place);
    const source = kind === "import" ? this.#lastExports.get(payload) : undefined;
    if (!source) return;
    const flow = { cat: "vkfd", name: "shared", id: ++this.#flowCount };
    this.#add({ ph: "s", ...flow, ...source });
    this.#add({ ph: "f", bp: "e", ...flow, ...place });
  }

  onOpenCount(process: Process, ts: number, count: number): void {
    this.#add({ ph: "C", name: "shared descriptors", pid: this.#pidOf(process), ts, args: { open: count } });
  }

  addFinding(finding: Finding): void {
    const { id, severity, process, payload, count, fix } = finding;
    if (!this.#namedPids.has(process.pid)) this.#nameProcess(process.pid, process.name);
    const args = { message: headline(finding), fix, payload, count, test: testOf(finding) };
    this.#add({
      ph: "i",
      s: "p",
      cat: severity,
      name: id,
      pid: process.pid,
      tid: process.pid,
      ts: timeOf(finding),
      args,
    });
  }

  addNotice(name: string, ts: number): void {
    this.#add({ ph: "i", s: "g", cat: "notice", name, pid: 0, tid: 0, ts });
  }

  /** What has been added since the last call. */
  take(): string {
    const text = this.#pending;
    this.#pending = "";
    return text;
  }

  end(): string {
    return `${this.take()}\n]}\n`;
  }

  /** Its own, unless an earlier process had that. */
  #pidOf(process: Process): number {
    const known = this.#pids.get(process);
    if (known !== undefined) return known;
    const pid = this.#namedPids.has(process.pid) ? firstSparePid + process.index : process.pid;
    this.#pids.set(process, pid);
    this.#nameProcess(pid, process.name);
    return pid;
  }

  #nameProcess(pid: number, name: string): void {
    this.#namedPids.add(pid);
    this.#add({ ph: "M", name: "process_name", pid, args: { name } });
  }

  #add(event: object): void {
    this.#pending += this.#separator + safeJson(event);
    this.#separator = ",\n";
  }
}
