/** Streams the events of trace files, each with the process, stack and parameters that its line refers to. */
import { warn } from "../../common/terminal.js";
import type { Frame } from "../frames.js";
import { readLines } from "../json-lines.js";
import { type EventLine, parseTraceLine, traceFormat, type TraceLine } from "./lines.js";

export interface Process {
  /** From 0. Unlike a pid, it never repeats. */
  readonly index: number;
  readonly pid: number;
  readonly name: string;
  /** Without the preload library, no send, receipt, duplication or close is seen. */
  readonly seesDescriptors: boolean;
}

/** Equal stacks are one object, also across processes, and so are equal parameters. */
export interface Shared<T> {
  readonly index: number;
  readonly value: T;
}

export type Parameters = Readonly<Record<string, string>>;

export interface TraceEvent {
  readonly line: EventLine;
  readonly process: Process;
  readonly stack: Shared<readonly Frame[]> | undefined;
  readonly parameters: Shared<Parameters> | undefined;
}

export interface TraceListener {
  onEvent(event: TraceEvent): void;
  /** The number of shared descriptors that the process has open has changed. */
  onOpenCount(process: Process, time: number, count: number): void;
}

interface Writer {
  readonly process: Process;
  readonly stacks: Map<number, Shared<readonly Frame[]>>;
  readonly parameters: Map<number, Shared<Parameters>>;
  readonly open: Set<number>;
}

function share<T>(known: Map<string, Shared<T>>, value: T): Shared<T> {
  const key = JSON.stringify(value);
  const shared = known.get(key) ?? { index: known.size, value };
  known.set(key, shared);
  return shared;
}

function followDescriptor(open: Set<number>, { kind, fd, failure }: EventLine): void {
  if (fd === undefined || fd < 0 || failure !== "") return;
  // A descriptor that Vulkan did not make is first seen when it is sent.
  if (kind === "export" || kind === "receive" || kind === "duplicate" || kind === "send") open.add(fd);
  else if (kind === "import" || kind === "close") open.delete(fd);
}

export class Trace {
  readonly processes: Process[] = [];
  /** The sizes at which writers stopped. */
  readonly limits = new Set<number>();
  /** Microseconds since 1970. */
  start = Infinity;
  end = -Infinity;
  eventCount = 0;

  readonly #writers = new Map<string, Writer>();
  readonly #stacks = new Map<string, Shared<readonly Frame[]>>();
  readonly #parameters = new Map<string, Shared<Parameters>>();

  constructor(private readonly listener: TraceListener) {}

  /** `afterBatch` lets a listener that prints wait for its reader. */
  async read(path: string, afterBatch?: () => Promise<void>): Promise<void> {
    this.#writers.clear();
    for await (const lines of readLines(path, traceFormat, parseTraceLine)) {
      for (const line of lines) if (line) this.#take(line, path);
      await afterBatch?.();
    }
  }

  #addWriter(id: string, { pid, name, seesDescriptors }: Omit<Process, "index">): Writer {
    const process = { index: this.processes.length, pid, name, seesDescriptors };
    const writer: Writer = { process, stacks: new Map(), parameters: new Map(), open: new Set() };
    this.processes.push(process);
    this.#writers.set(id, writer);
    return writer;
  }

  /** Someone may have kept only the end of the file. */
  #addUnknownWriter(id: string, path: string): Writer {
    warn(`${path}: the first line of the process ${JSON.stringify(id)} is missing, so its name is unknown`);
    return this.#addWriter(id, { pid: 0, name: "unknown", seesDescriptors: false });
  }

  #take(line: TraceLine, path: string): void {
    if ("time" in line) {
      this.start = Math.min(this.start, line.time);
      this.end = Math.max(this.end, line.time);
    }
    if (line.kind === "process") {
      this.#addWriter(line.process, line);
      return;
    }
    const writer = this.#writers.get(line.process) ?? this.#addUnknownWriter(line.process, path);
    const openBefore = writer.open.size;
    switch (line.kind) {
      case "site":
        writer.stacks.set(line.site, share(this.#stacks, line.frames));
        return;
      case "parameters":
        writer.parameters.set(line.parameters, share(this.#parameters, line.values));
        return;
      case "limit":
        this.limits.add(line.bytes);
        return;
      case "exit":
        writer.open.clear();
        break;
      default:
        this.#takeEvent(line, writer);
    }
    if (writer.open.size !== openBefore) this.listener.onOpenCount(writer.process, line.time, writer.open.size);
  }

  #takeEvent(line: EventLine, { process, stacks, parameters, open }: Writer): void {
    this.eventCount++;
    if (process.seesDescriptors) followDescriptor(open, line);
    this.listener.onEvent({ line, process, stack: stacks.get(line.site), parameters: parameters.get(line.parameters) });
  }
}
