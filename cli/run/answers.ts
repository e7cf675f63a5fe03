/** The lines that layers, and runs inside this one, write to the channel. */
import { readSync } from "node:fs";
import { InputError } from "../../generator/base/errors.js";
import { warn } from "../common/terminal.js";
import type { Finding } from "../report/finding.js";

export interface FindingAnswer {
  readonly kind: "finding";
  readonly finding: Finding;
  /** As a report file holds it, with the members that this release does not know. */
  readonly record: object;
  /** The identity of the report file that already has it, or "". Layers of release 0.1 do not say. */
  readonly writtenTo: string | undefined;
  /** The identity of the stream or file that its text was logged to. */
  readonly loggedTo: string | undefined;
}

type Observation =
  | { readonly kind: "process" }
  | { readonly kind: "device"; readonly name: string; readonly uuid: string }
  | {
      readonly kind: "notice";
      readonly what: string;
      readonly why: string;
      readonly process: { readonly name: string };
    }
  | { readonly kind: "counts"; readonly counters: readonly number[] }
  /** A layer of release 0.1 was loaded. It tells of findings only. */
  | { readonly kind: "uncounted" };

export type Answer = FindingAnswer | Observation;

type Members = Readonly<Record<string, unknown>>;

function* linesOf(fd: number, start: number): Generator<string> {
  const chunk = Buffer.allocUnsafe(1 << 16);
  let rest = Buffer.alloc(0);
  for (let position = start, size; (size = readSync(fd, chunk, 0, chunk.length, position)) > 0; position += size) {
    rest = Buffer.concat([rest, chunk.subarray(0, size)]);
    const end = rest.lastIndexOf("\n") + 1;
    yield* rest.toString("utf8", 0, end).split("\n");
    rest = rest.subarray(end);
  }
  yield rest.toString();
}

const membersOf = (value: unknown): Members => (typeof value === "object" && value !== null ? { ...value } : {});
const optionalText = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const text = (value: unknown): string => optionalText(value) ?? "";

function parseMembers(line: string): Members {
  try {
    return membersOf(JSON.parse(line));
  } catch {
    return {};
  }
}

/** Read by hand, as a schema library would take longer to load than a clean run takes in all. */
function observationOf({ kind, name, uuid, what, why, process, counters }: Members): Observation | undefined {
  switch (kind) {
    case "process":
    case "uncounted":
      return { kind };
    case "device":
      return { kind, name: text(name), uuid: text(uuid) };
    case "notice":
      return { kind, what: text(what), why: text(why), process: { name: text(membersOf(process).name) } };
    case "counts":
      return Array.isArray(counters) ? { kind, counters: counters.map(Number) } : undefined;
    default:
      return undefined;
  }
}

async function findingOf(
  line: string,
  { writtenTo, loggedTo, ...record }: Members,
): Promise<FindingAnswer | undefined> {
  const { parseReportLine } = await import("../report/finding.js");
  const parsed = parseReportLine(line);
  if (parsed.kind === "finding")
    return { ...parsed, record, writtenTo: optionalText(writtenTo), loggedTo: optionalText(loggedTo) };
  if (parsed.kind === "invalid") throw new InputError(`a line from the layer ${parsed.reason}`);
  warn("a line from the layer is cut short, and is left out");
  return undefined;
}

export async function* readAnswers(fd: number, start: number): AsyncGenerator<Answer> {
  for (const raw of linesOf(fd, start)) {
    // A crash can leave zeros in place of the last data.
    const line = raw.replaceAll("\0", "").trim();
    if (line === "") continue;
    const members = parseMembers(line);
    const answer = "kind" in members ? observationOf(members) : await findingOf(line, members);
    if (answer) yield answer;
  }
}

/** The line that says the same to another run. */
export function lineOf(answer: Answer): string {
  if (answer.kind !== "finding") return `${JSON.stringify(answer)}\n`;
  const { record, writtenTo, loggedTo } = answer;
  return `${JSON.stringify({ ...record, writtenTo, loggedTo })}\n`;
}
