import { InputError } from "../base/errors.js";
import type { Condition } from "../model/registry.js";
import { limits } from "./limits.js";

export const always: Condition = { kind: "all", operands: [] };

/** Joins conditions, flattening nested ones of the same kind and folding what is always true. */
export function combine(kind: "all" | "any", conditions: readonly Condition[]): Condition {
  if (kind === "any" && conditions.some(isAlways)) return always;
  const operands = conditions.flatMap((condition) => (condition.kind === kind ? condition.operands : [condition]));
  return operands.length === 1 && operands[0] ? operands[0] : { kind, operands };
}

export function isAlways(condition: Condition): boolean {
  return condition.kind === "all" && condition.operands.length === 0;
}

export function conditionNamed(name: string): Condition {
  const version = /^VK_(?:[A-Z]+_)?VERSION_(\d+)_(\d+)$/.exec(name);
  if (version) {
    const [major, minor] = [Number(version[1]), Number(version[2])];
    return major === 1 && minor === 0 ? always : { kind: "version", major, minor };
  }
  // `Struct::member` names a device feature. The layer does not follow those, so it takes them as enabled.
  return name.includes("::") ? always : { kind: "extension", name };
}

/** Reads a `depends` attribute or a key of validusage.json: `+` is AND and `,` is OR, with equal precedence. */
export function parseCondition(text: string): Condition {
  if (text.length > limits.conditionCharacters) {
    throw new InputError(`a condition is too long; the limit is ${limits.conditionCharacters} characters`);
  }
  const tokens = text.match(/[\w:]+|\S/g) ?? [];
  let position = 0;

  function fail(reason: string): never {
    throw new InputError(`the condition ${JSON.stringify(text.slice(0, 100))} ${reason}`);
  }

  function operand(depth: number): Condition {
    if (depth > limits.nesting) fail(`nests too deeply; the limit is ${limits.nesting}`);
    const token = tokens[position++];
    if (token === "!") return { kind: "not", operand: operand(depth + 1) };
    if (token === "(") {
      const inner = expression(depth + 1);
      return tokens[position++] === ")" ? inner : fail("lacks a closing bracket");
    }
    return token !== undefined && /^[A-Za-z_]/.test(token) ? conditionNamed(token) : fail("lacks a name");
  }

  function expression(depth: number): Condition {
    let result = operand(depth);
    while (tokens[position] === "+" || tokens[position] === ",") {
      const kind = tokens[position++] === "+" ? "all" : "any";
      result = combine(kind, [result, operand(depth)]);
    }
    return result;
  }

  const result = expression(0);
  return position === tokens.length ? result : fail("has text after its end");
}

export function holds(condition: Condition, isEnabled: (leaf: Condition) => boolean): boolean {
  switch (condition.kind) {
    case "not":
      return !holds(condition.operand, isEnabled);
    case "all":
      return condition.operands.every((operand) => holds(operand, isEnabled));
    case "any":
      return condition.operands.some((operand) => holds(operand, isEnabled));
    default:
      return isEnabled(condition);
  }
}
