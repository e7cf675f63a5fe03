/** Streams findings out of report files. */
import { createReadStream } from "node:fs";
import { InputError } from "../../generator/base/errors.js";
import { type Finding, parseReportLine } from "./finding.js";
import { encodingOf } from "../../generator/base/characters.js";
import { fileError } from "../common/files.js";
import { warn } from "../common/terminal.js";

const maxLineLength = 16 << 20;

async function* linesOf(path: string): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      const lines = decoder.decode(chunk, { stream: true }).split(/\r\n?|\n/);
      lines[0] = rest + (lines[0] ?? "");
      rest = lines.pop() ?? "";
      if (rest.length > maxLineLength)
        throw new InputError(`${path}: has a line of over 16 MiB, so it is no vkfd report`);
      yield* lines;
    }
  } catch (error) {
    throw fileError(error, path, "read it");
  }
  yield rest;
}

export async function* readFindings(path: string): AsyncGenerator<Finding> {
  let number = 0;
  for await (const text of linesOf(path)) {
    number++;
    // A crash can leave zeros in place of the last data.
    const trimmed = text.replaceAll("\0", "").trim();
    if (trimmed === "") continue;
    const line = parseReportLine(trimmed);
    if (line.kind === "finding") yield line.finding;
    else if (line.kind === "cut") {
      warn(`${path}:${number}: the line is cut short, and is left out`);
    } else throw new InputError(`${path}:${number}: ${line.reason}`);
  }
}
