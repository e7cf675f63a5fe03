/** What report and trace files share: versioned JSON Lines, whose writers may be killed at any moment. */
import { createReadStream } from "node:fs";
import { z } from "zod";
import { encodingOf } from "../../generator/base/characters.js";
import { InputError } from "../../generator/base/errors.js";
import { fileError } from "../common/files.js";
import { warn } from "../common/terminal.js";
import { TornLines } from "./torn-lines.js";

export interface LineFormat {
  /** What messages call the file, and one line of it. */
  readonly file: string;
  readonly line: string;
  readonly version: number;
}

export type BadLine =
  /** Its writer was killed, or ran out of disk. */
  { readonly kind: "cut" } | { readonly kind: "invalid"; readonly reason: string };

export type ParsedLine<T> = { readonly kind: "valid"; readonly value: T } | BadLine;

const maxLineLength = 16 << 20;

/** Whether the line opens an object and never closes it, or runs into the line that another process wrote next. */
function endsEarly(line: string): boolean {
  const structure = line.replace(/\\./g, "").replace(/"[^"]*("|$)/g, "");
  const isUnclosed = structure.split("{").length > structure.split("}").length;
  return line.startsWith("{") && (isUnclosed || line.includes('{"version":', 1));
}

export function parseLine<T>(line: string, schema: z.ZodType<T>, format: LineFormat): ParsedLine<T> {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    if (endsEarly(line)) return { kind: "cut" };
    return { kind: "invalid", reason: `is not JSON, so this is no vkfd ${format.file}` };
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return { kind: "valid", value: parsed.data };

  const version = z.object({ version: z.number().gt(format.version) }).safeParse(json).data?.version;
  if (version !== undefined)
    return { kind: "invalid", reason: `has format version ${version}; upgrade vkfd to read it` };
  const problems = parsed.error.issues
    .slice(0, 1)
    .map(({ path, message }) => `${path.join(".") || "the line"}: ${message}`);
  return { kind: "invalid", reason: `is no ${format.line}; ${problems.join()}` };
}

async function* batchesOfLines(path: string, format: LineFormat): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      const lines = decoder.decode(chunk, { stream: true }).split(/\r\n?|\n/);
      lines[0] = rest + (lines[0] ?? "");
      rest = lines.pop() ?? "";
      if (rest.length > maxLineLength)
        throw new InputError(`${path}: has a line of over 16 MiB, so it is no vkfd ${format.file}`);
      yield lines;
    }
  } catch (error) {
    throw fileError(error, path, "read it");
  }
  yield [rest];
}

/** Streams the file in batches, as a promise for each of a million lines costs more than parsing them. */
export async function* readLines<T>(
  path: string,
  format: LineFormat,
  parse: (line: string) => ParsedLine<T>,
): AsyncGenerator<T[]> {
  const torn = new TornLines(
    (text) => {
      const line = parse(text);
      return line.kind === "valid" ? [line.value] : [];
    },
    (number) => {
      warn(`${path}:${number}: the line is cut short, and is left out`);
    },
  );
  let number = 0;
  for await (const lines of batchesOfLines(path, format)) {
    const values: T[] = [];
    for (const raw of lines) {
      number++;
      // A crash can leave zeros in place of the last data.
      const text = raw.replaceAll("\0", "");
      const trimmed = text.trim();
      if (trimmed === "") continue;
      const line = parse(trimmed);
      if (line.kind === "valid") values.push(line.value);
      else if (line.kind === "cut" || torn.mayContinue(text)) values.push(...torn.mend(text, number));
      else throw new InputError(`${path}:${number}: ${line.reason}`);
    }
    if (values.length > 0) yield values;
  }
  torn.giveUp();
}
