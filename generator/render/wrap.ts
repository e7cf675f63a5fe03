/** Breaks long lines of generated C++. It changes only white space, and never splits a string. */

const width = 120;
const step = "    ";

/** Where a line may break, loosest first. `hangs`: the pieces continue one expression, so later ones are indented. */
const separators = [
  { pattern: /(?<=;) /g, hangs: false, fills: false },
  { pattern: /(?<=,) /g, hangs: false, fills: true },
  { pattern: / (?=[?:] )/g, hangs: true, fills: false },
  { pattern: /(?<= \|\|) /g, hangs: true, fills: false },
  { pattern: /(?<= &&) /g, hangs: true, fills: false },
  { pattern: /(?<= (?:[=!<>]=|[<>])) /g, hangs: true, fills: false },
  { pattern: /(?<= [+-]) /g, hangs: true, fills: false },
  { pattern: /(?<=\))(?=\.(?:add|str|chained|member|pointer|index)\()/g, hangs: true, fills: false },
] as const;

/** The positions of a pair of brackets. */
type Pair = readonly [open: number, close: number];

const withoutStrings = (code: string): string =>
  code.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'/g, (literal) => "_".repeat(literal.length));

/** The pairs that no other holds. A bracket whose partner is on another line is plain text. */
function outerPairs(code: string): Pair[] {
  const opened: number[] = [];
  let pairs: Pair[] = [];
  for (const { 0: bracket, index } of withoutStrings(code).matchAll(/[(){}]/g)) {
    const open = "({".includes(bracket) ? void opened.push(index) : opened.pop();
    if (open !== undefined) pairs = [...pairs.filter(([other]) => other < open), [open, index]];
  }
  return pairs;
}

function splitOutsideBrackets(code: string, pattern: RegExp): string[] {
  const pairs = outerPairs(code);
  const cuts = [...withoutStrings(code).matchAll(pattern)]
    .map(({ index }) => index)
    .filter((cut) => !pairs.some(([open, close]) => open < cut && cut <= close));
  return [0, ...cuts].map((start, index) => code.slice(start, cuts[index]).trim());
}

/** A lambda with bindings never shares a line, so that a debugger can stop at each. */
function fits(code: string, indent: string): boolean {
  return indent.length + code.length <= width && !withoutStrings(code).includes("; return ");
}

function fill(pieces: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const joined = `${lines.at(-1) ?? ""} ${piece}`;
    if (lines.length > 0 && fits(joined, indent)) lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return lines;
}

/** The longest pair; or the body of a lambda that ends it, if all before that body fits on the first line. */
function pairToOpen(code: string, indent: string): Pair | undefined {
  const [longest] = outerPairs(code).sort(([a, b], [c, d]) => d - c - (b - a));
  if (!longest || longest[1] === longest[0] + 1) return undefined;
  const start = longest[0] + 1;
  const body = outerPairs(code.slice(start, longest[1])).at(-1);
  const endsInLambda = body && code[longest[0]] === "(" && code.slice(0, longest[1]).endsWith("; }");
  return endsInLambda && fits(code.slice(0, start + body[0] + 1), indent)
    ? [start + body[0], start + body[1]]
    : longest;
}

/** `isEnclosed`: the code is all that a pair of parentheses holds, which sets it off well enough. */
function layOut(code: string, indent: string, isEnclosed = false): string[] {
  if (fits(code, indent)) return [indent + code];
  for (const { pattern, hangs, fills } of separators) {
    const pieces = splitOutsideBrackets(code, pattern);
    if (pieces.length === 1) continue;
    return (fills ? fill(pieces, indent) : pieces).flatMap((piece, index) =>
      layOut(piece, hangs && !isEnclosed && index > 0 ? indent + step : indent),
    );
  }
  const pair = pairToOpen(code, indent);
  if (!pair) return [indent + code];
  const [open, close] = pair;
  return [
    ...layOut(code.slice(0, open + 1), indent),
    ...layOut(code.slice(open + 1, close).trim(), indent + step, code[open] === "("),
    ...layOut(code.slice(close), indent),
  ];
}

function wrapLine(line: string): string[] {
  const code = line.trimStart();
  const indent = line.slice(0, line.length - code.length);
  if (fits(code, indent) || code.startsWith("#")) return [line];
  const comment = /\/\/+ /.exec(withoutStrings(code));
  if (!comment) return layOut(code, indent);
  const words = code.slice(comment.index + comment[0].length).split(" ");
  const above = fill(words, indent + comment[0]).map((text) => indent + comment[0] + text);
  return comment.index === 0 ? above : [...above, ...layOut(code.slice(0, comment.index).trim(), indent)];
}

export function wrapCpp(text: string): string {
  return text.split("\n").flatMap(wrapLine).join("\n");
}
