/** SARIF 2.1.0 as code scanning takes it, piece by piece, so that results need not be held in memory. */
import { createHash } from "node:crypto";
import { printable } from "../../generator/base/characters.js";
import { type Finding, headline } from "./finding.js";
import type { Frame } from "./frames.js";
import { safeJson } from "./safe-json.js";
import type { SourcePlace, SourceTree } from "./source-tree.js";

/** SARIF reads `{0}` as a placeholder and `[text](target)` as a link, even in plain text. */
function message(text: string): { text: string } {
  const lines = text.split("\n").map(printable).join("\n");
  return { text: lines.replace(/\{\d+\}/g, "{$&}").replaceAll("](", "\\]\\(") };
}

function locationOf({ path, line, function: name }: SourcePlace): object {
  const uri = Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
  const artifactLocation = uri.startsWith("/") ? { uri: `file://${uri}` } : { uri, uriBaseId: "%SRCROOT%" };
  const region = Number.isInteger(line) && line > 0 && { region: { startLine: line } };
  return {
    ...(path !== "" && { physicalLocation: { artifactLocation, ...region } }),
    ...(name !== "" && { logicalLocations: [{ name, kind: "function" }] }),
  };
}

function ruleOf({ id, severity, text, fix, url }: Finding): object {
  const href = URL.canParse(url) ? new URL(url).href : "";
  return {
    id,
    shortDescription: message(text || id),
    fullDescription: message(text || id),
    help: message(fix || id),
    ...(/^https?:[\w/.#:~%+-]+$/.test(href) && { helpUri: href }),
    defaultConfiguration: { level: severity },
  };
}

export class SarifWriter {
  readonly #rules = new Map<string, object>();
  #separator = "";

  constructor(
    private readonly toolVersion: string,
    private readonly sources: SourceTree,
  ) {}

  begin(): string {
    return '{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"results":[';
  }

  result(finding: Finding, isSuppressed: boolean): string {
    const { id, severity, call, field, stacks, objects, process, device, driver, time, label, test, count } = finding;
    if (!this.#rules.has(id)) this.#rules.set(id, ruleOf(finding));
    const place = this.sources.locate(stacks.map(({ frames }) => frames));
    const unplaced = `\nNo frame of its stack in ${process.name} has a line in this source tree.`;
    const result = {
      ruleId: id,
      level: severity,
      message: message(headline(finding) + (place ? "" : unplaced)),
      // Code scanning refuses the whole file if one result has no physical location.
      locations: [locationOf(place ?? { path: this.sources.projectFile, line: 1, function: call })],
      partialFingerprints: { primaryLocationLineHash: this.#fingerprint(finding, place) },
      occurrenceCount: count,
      // The schema wants the stacks of a result to differ.
      stacks: stacks.map(({ frames }, index) => ({ frames: frames.map(this.#stackFrame), properties: { index } })),
      suppressions: isSuppressed ? [{ kind: "external" }] : [],
      properties: { call, field, objects, process, device, driver, time, label, test },
    };
    const separator = this.#separator;
    this.#separator = ",";
    return `${separator}\n${safeJson(result)}`;
  }

  end(): string {
    const driver = { name: "vkfd", version: this.toolVersion, rules: [...this.#rules.values()] };
    return `\n],"tool":${safeJson({ driver })}}]}\n`;
  }

  readonly #stackFrame = (frame: Frame): object => ({
    location: locationOf(this.sources.locate([[frame]]) ?? { ...frame, path: frame.file }),
    module: frame.module,
  });

  /** Of nothing that changes between runs, machines or builds, or when lines are added above. */
  #fingerprint({ id, call, field, process }: Finding, place: SourcePlace | undefined): string {
    const where = place ? [place.path, place.function, this.sources.textAt(place)] : [process.name];
    const identity = JSON.stringify([id, call, field.replace(/\[\d+\]/g, "[]"), ...where]);
    return `${createHash("sha256").update(identity).digest("hex").slice(0, 16)}:1`;
  }
}
