/** SARIF 2.1.0, piece by piece, so that results need not be held in memory. */
import { printable } from "../../generator/base/characters.js";
import { type Finding, type Frame, headline } from "./finding.js";

/** SARIF reads `{0}` as a placeholder and `[text](target)` as a link, even in plain text. */
function message(text: string): { text: string } {
  const lines = text.split("\n").map(printable).join("\n");
  return { text: lines.replace(/\{\d+\}/g, "{$&}").replaceAll("](", "\\]\\(") };
}

function locationOf({ function: name, file, line }: Frame): object {
  const path = Buffer.from(file).toString().split("/").map(encodeURIComponent).join("/");
  const artifactLocation = { uri: path.startsWith("/") ? `file://${path}` : path };
  return {
    ...(file !== "" && { physicalLocation: { artifactLocation, ...(line > 0 && { region: { startLine: line } }) } }),
    ...(name !== "" && { logicalLocations: [{ name, kind: "function" }] }),
  };
}

/** JSON leaves some characters as they are that a terminal would act on. */
function json(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escape);
}

export class SarifWriter {
  readonly #rules = new Map<string, object>();
  #separator = "";

  constructor(private readonly toolVersion: string) {}

  begin(): string {
    return '{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"results":[';
  }

  result(finding: Finding, isSuppressed: boolean): string {
    const { id, severity, call, field, text, url, fix, stacks, objects, process, device, driver, time } = finding;
    if (!this.#rules.has(id)) {
      const descriptions = { shortDescription: message(text || id), help: message(fix || id) };
      const helpUri = URL.canParse(url) && { helpUri: new URL(url).href };
      this.#rules.set(id, { id, ...descriptions, ...helpUri, defaultConfiguration: { level: severity } });
    }
    const source = stacks[0]?.frames.find(({ file }) => file !== "");
    const frames = (stack: Finding["stacks"][number]): object => ({
      frames: stack.frames.map((frame) => ({ location: locationOf(frame), module: frame.module })),
    });
    const result = {
      ruleId: id,
      level: severity,
      message: message(headline(finding)),
      locations: [source ? locationOf(source) : { logicalLocations: [{ name: call, kind: "function" }] }],
      // The schema wants the stacks of a result to differ.
      stacks: stacks.map((stack, index) => ({ ...frames(stack), properties: { index } })),
      suppressions: isSuppressed ? [{ kind: "external" }] : [],
      properties: { call, field, objects, process, device, driver, time },
    };
    const separator = this.#separator;
    this.#separator = ",";
    return `${separator}\n${json(result)}`;
  }

  end(): string {
    const driver = { name: "vkfd", version: this.toolVersion, rules: [...this.#rules.values()] };
    return `\n],"tool":${json({ driver })}}]}\n`;
  }
}
