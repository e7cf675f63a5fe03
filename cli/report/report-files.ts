/** Streams findings out of report files. */
import { type Finding, parseReportLine, reportFormat } from "./finding.js";
import { type ParsedLine, readLines } from "./json-lines.js";

function parse(text: string): ParsedLine<Finding> {
  const line = parseReportLine(text);
  if (line.kind === "finding") return { kind: "valid", value: line.finding };
  const isTrace = line.kind === "invalid" && /"kind":\s*"process"/.test(text);
  return isTrace ? { kind: "invalid", reason: "starts a trace, not a report; name the file with --trace" } : line;
}

export async function* readFindings(path: string): AsyncGenerator<Finding> {
  for await (const findings of readLines(path, reportFormat, parse)) yield* findings;
}
