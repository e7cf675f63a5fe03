import { InputError } from "../base/errors.js";
import { parseVersion, type Requirement, type Version } from "../model/registry.js";
import { holds, parseCondition } from "./condition.js";
import { limits } from "./limits.js";

export interface ValidUsage {
  readonly version: Version;
  readonly requirements: ReadonlyMap<string, Requirement>;
}

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > limits.nesting) throw new InputError(`nests values too deeply; the limit is ${limits.nesting}`);
  for (const inner of Object.values(value)) checkNesting(inner, depth + 1);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`is cut short or is not valid JSON: ${(error as SyntaxError).message}`);
  }
}

// Checked by hand: a schema library would take longer over these 30,000 entries than parsing them does.
function asObject(value: unknown, what: string): Partial<Record<string, unknown>> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new InputError(`${what} is missing or is no object`);
}

/** Old registries list rules under conditions that exclude each other. We read the edition with every extension. */
function appliesWithEveryExtension(key: string): boolean {
  return !key.includes("!") || holds(parseCondition(key), () => true);
}

export function readValidUsage(text: string): ValidUsage {
  const json = parseJson(text);
  checkNesting(json, 1);
  const root = asObject(json, "the top level");
  const info = asObject(root["version info"], '"version info"');
  if (info["schema version"] !== 2) throw new InputError('has another "schema version" than 2');
  const version = typeof info["api version"] === "string" ? parseVersion(info["api version"]) : undefined;
  if (!version) throw new InputError('has no "api version" such as 1.3.239');

  const requirements = new Map<string, Requirement>();
  for (const [owner, groups] of Object.entries(asObject(root.validation, '"validation"'))) {
    for (const [key, entries] of Object.entries(asObject(groups, `the entry for ${owner}`))) {
      if (!Array.isArray(entries)) throw new InputError(`the rules of ${owner} are no list`);
      if (!appliesWithEveryExtension(key)) continue;
      for (const entry of entries) {
        const { vuid, text: html } = asObject(entry, `a rule of ${owner}`);
        if (typeof vuid !== "string" || typeof html !== "string") {
          throw new InputError(`a rule of ${owner} lacks its "vuid" or "text"`);
        }
        if (!requirements.has(vuid)) requirements.set(vuid, { vuid, owner, html });
      }
    }
  }
  return { version, requirements };
}
