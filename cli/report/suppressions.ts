/** The suppressions file. docs/formats.md describes it. */
import { InputError } from "../../generator/base/errors.js";
import type { TextFile } from "../../generator/base/text-file.js";
import type { Finding } from "./finding.js";

/** What each condition looks at. It holds if the pattern matches any of them. */
const subjects = {
  id: ({ id }) => [id, ...(/(?<=-)\d{5}$/.exec(id) ?? [])],
  call: ({ call }) => [call],
  process: ({ process }) => [process.name],
  label: ({ label }) => [label],
  test: ({ test }) => [test],
  device: ({ device }) => (device ? [device.name] : []),
  driver: ({ driver }) => (driver ? [driver.name, driver.info] : []),
  object: ({ objects }) => objects.map(({ name }) => name),
  stack: ({ stacks }) =>
    stacks.flatMap(({ frames }) => frames.flatMap((frame) => [frame.function, frame.file, frame.module])),
} satisfies Record<string, (finding: Finding) => string[]>;

type Key = keyof typeof subjects;

export interface Suppression {
  /** `known.txt:3` */
  readonly place: string;
  readonly conditions: readonly { readonly key: Key; readonly pattern: string }[];
}

/** `*` stands for any text. Taking each piece as early as it fits needs no backtracking. */
function matchesPattern(pattern: string, text: string): boolean {
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop();
  if (last === undefined) return text === first;
  let position = text.startsWith(first) ? first.length : -1;
  for (const piece of middle) {
    const found = position < 0 ? -1 : text.indexOf(piece, position);
    position = found < 0 ? -1 : found + piece.length;
  }
  return position >= 0 && position <= text.length - last.length && text.endsWith(last);
}

export function suppresses({ conditions }: Suppression, finding: Finding): boolean {
  return conditions.every(({ key, pattern }) => {
    const fold = (text: string): string => (key === "id" ? text.toLowerCase() : text);
    return subjects[key](finding).some((text) => matchesPattern(fold(pattern), fold(text)));
  });
}

function parseLine(line: string, place: string): Suppression[] {
  const [, id = "", afterId = ""] = /^([^\s#]*)(.*)$/s.exec(line.trim()) ?? [];
  if (id === "") return [];
  if (!/^[\w.:*-]+$/.test(id))
    throw new InputError(`${place}: a line starts with an id, not with ${JSON.stringify(id)}`);

  const conditions: { key: Key; pattern: string }[] = [{ key: "id", pattern: id }];
  for (let rest = afterId.trimStart(); rest !== "" && !rest.startsWith("#");) {
    const [all, name = "", quoted, bare] = /^(\w+)\s*=\s*(?:"([^"]*)"|([^\s"“”]+))(?:\s+|$)/.exec(rest) ?? [];
    const key = name.toLowerCase();
    if (all === undefined) throw new InputError(`${place}: expected key=pattern or key="a pattern" at: ${rest}`);
    if (key === "id" || !Object.hasOwn(subjects, key)) {
      throw new InputError(`${place}: unknown key "${name}"; use ${Object.keys(subjects).slice(1).join(", ")}`);
    }
    conditions.push({ key: key as Key, pattern: quoted ?? bare ?? "" });
    rest = rest.slice(all.length);
  }
  return [{ place, conditions }];
}

export function parseSuppressions({ path, text }: TextFile): Suppression[] {
  return text.split("\n").flatMap((line, index) => parseLine(line, `${path}:${index + 1}`));
}
