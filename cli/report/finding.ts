/** A line of a report file. docs/formats.md describes it. */
import { z } from "zod";

const formatVersion = 1;

const text = z.string().default("");
const count = z.number().default(0);

const frame = z.object({ function: text, file: text, line: count, module: text, offset: text });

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
  stacks: z.array(z.object({ frames: z.array(frame) })).default([]),
  process: z.object({ pid: count, name: text }).default({ pid: 0, name: "" }),
  device: z.object({ name: text, vendorId: count, deviceId: count, uuid: text }).nullable().default(null),
  driver: z.object({ name: text, info: text, version: count, uuid: text }).nullable().default(null),
  time: text,
  limitReached: z.boolean().default(false),
});

export type Finding = z.infer<typeof finding>;
export type Frame = z.infer<typeof frame>;

export type ReportLine =
  | { readonly kind: "finding"; readonly finding: Finding }
  /** Its writer was killed, or ran out of disk. */
  | { readonly kind: "cut" }
  | { readonly kind: "invalid"; readonly reason: string };

/** Whether the line opens an object and never closes it. */
function endsEarly(line: string): boolean {
  const structure = line.replace(/\\./g, "").replace(/"[^"]*("|$)/g, "");
  return line.startsWith("{") && structure.split("{").length > structure.split("}").length;
}

export function parseReportLine(line: string): ReportLine {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    return endsEarly(line) ? { kind: "cut" } : { kind: "invalid", reason: "is not JSON, so this is no vkfd report" };
  }
  const parsed = finding.safeParse(json);
  if (parsed.success) return { kind: "finding", finding: parsed.data };

  const version = z.object({ version: z.number().gt(formatVersion) }).safeParse(json).data?.version;
  if (version !== undefined)
    return { kind: "invalid", reason: `has format version ${version}; upgrade vkfd to read it` };
  const problems = parsed.error.issues
    .slice(0, 1)
    .map(({ path, message }) => `${path.join(".") || "the line"}: ${message}`);
  return { kind: "invalid", reason: `is no finding; ${problems.join()}` };
}

/** `vkGetMemoryFdKHR(): pGetFdInfo->handleType: is ...` */
export function headline({ call, field, message }: Finding): string {
  return `${call}(): ${field === "" ? "" : `${field}: `}${message}`;
}
