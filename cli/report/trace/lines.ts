/** The lines of a trace file. docs/formats.md describes them. */
import { z } from "zod";
import { frame } from "../frames.js";
import { type LineFormat, type ParsedLine, parseLine } from "../json-lines.js";

export const traceFormat: LineFormat = { file: "trace", line: "trace line", version: 1 };

const eventKinds = [
  "export",
  "send",
  "receive",
  "duplicate",
  "import",
  "bind",
  "signal",
  "wait",
  "close",
  "destroy",
] as const;

const text = z.string().default("");
const number = z.number().default(0);
const time = z.number().nonnegative().max(Number.MAX_SAFE_INTEGER);
const common = { version: z.literal(traceFormat.version), process: z.string() };

const event = z.object({
  ...common,
  kind: z.enum(eventKinds),
  time,
  thread: number,
  call: text,
  payload: z.string(),
  fd: z.number().optional(),
  object: text,
  value: text,
  failure: text,
  site: number,
  parameters: number,
  label: text,
  test: text,
});

const knownLine = z.discriminatedUnion("kind", [
  event,
  z.object({ ...common, kind: z.literal("process"), time, pid: number, name: text, seesDescriptors: z.boolean() }),
  z.object({ ...common, kind: z.literal("site"), site: z.number(), frames: z.array(frame) }),
  z.object({
    ...common,
    kind: z.literal("parameters"),
    parameters: z.number(),
    values: z.record(z.string(), z.string()),
  }),
  z.object({ ...common, kind: z.literal("exit"), time }),
  z.object({ ...common, kind: z.literal("limit"), time, bytes: z.number() }),
]);

const knownKinds: readonly string[] = [...eventKinds, "process", "site", "parameters", "exit", "limit"];

/** A later release may add kinds. */
const laterLine = z.object({ version: common.version, kind: z.string().refine((kind) => !knownKinds.includes(kind)) });

export type EventKind = (typeof eventKinds)[number];
export type EventLine = z.infer<typeof event>;
export type TraceLine = z.infer<typeof knownLine>;

/** The value is undefined for a kind that this release does not know. */
export function parseTraceLine(text: string): ParsedLine<TraceLine | undefined> {
  const line = parseLine(text, knownLine, traceFormat);
  if (line.kind !== "invalid") return line;
  if (parseLine(text, laterLine, traceFormat).kind === "valid") return { kind: "valid", value: undefined };
  const isFinding = /"severity":/.test(text);
  return isFinding ? { kind: "invalid", reason: "is a finding, so this is a report; name it without --trace" } : line;
}
