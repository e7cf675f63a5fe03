/** A line of a report file. docs/formats.md describes it. */
import { z } from "zod";
import { frame } from "./frames.js";
import { type BadLine, type LineFormat, parseLine } from "./json-lines.js";

const formatVersion = 1;

const text = z.string().default("");
const count = z.number().default(0);
const repeats = z.int().positive().default(1);

const finding = z.object({
  version: z.literal(formatVersion),
  id: z.string().min(1),
  severity: z.enum(["error", "warning"]),
  call: text,
  field: text,
  message: text,
  text,
  url: text,
  fix: text,
  objects: z.array(z.object({ type: text, handle: text, name: text })).default([]),
  stacks: z.array(z.object({ heading: text, frames: z.array(frame) })).default([]),
  process: z.object({ pid: count, name: text }).default({ pid: 0, name: "" }),
  device: z.object({ name: text, vendorId: count, deviceId: count, uuid: text }).nullable().default(null),
  driver: z.object({ name: text, info: text, version: count, uuid: text }).nullable().default(null),
  time: text,
  microseconds: count,
  limitReached: z.boolean().default(false),
  label: text,
  test: text,
  count: repeats,
  repeatedIn: z.array(z.object({ test: text, count: repeats })).default([]),
  payload: text,
  exporter: z
    .object({ pid: count, name: text, device: text, frames: z.array(frame).default([]) })
    .nullable()
    .default(null),
});

export type Finding = z.infer<typeof finding>;

export const reportFormat: LineFormat = { file: "report", line: "finding", version: formatVersion };

export type ReportLine = { readonly kind: "finding"; readonly finding: Finding } | BadLine;

export function parseReportLine(line: string): ReportLine {
  const parsed = parseLine(line, finding, reportFormat);
  return parsed.kind === "valid" ? { kind: "finding", finding: parsed.value } : parsed;
}

/** A line that stands for repeats in several tests, as one finding for each test. */
export function splitByTest(whole: Finding): Finding[] {
  if (whole.repeatedIn.length === 0) return [whole];
  const rest = whole.repeatedIn.reduce((left, part) => left - part.count, whole.count);
  const parts = [...(rest > 0 ? [{ test: whole.test, count: rest }] : []), ...whole.repeatedIn];
  return parts.map((part) => ({ ...whole, ...part, repeatedIn: [] }));
}

/** Empty if it has neither a label nor a test. */
export function testOf({ label, test }: Pick<Finding, "label" | "test">): string {
  return [label, test].filter((name) => name !== "").join(": ");
}

/** `vkGetMemoryFdKHR(): pGetFdInfo->handleType: is ...` */
export function headline({ call, field, message }: Finding): string {
  return `${call}(): ${field === "" ? "" : `${field}: `}${message}`;
}

/** Microseconds since 1970. Older layers wrote whole seconds only. */
export function timeOf({ microseconds, time }: Finding): number {
  return microseconds || Date.parse(time) * 1000 || 0;
}
