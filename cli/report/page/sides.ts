/** What the exporter and each importer said that a payload is, next to each other. */
import type { Parameters, Process } from "../trace/trace.js";
import type { Payload } from "./paths.js";
import { sizeText } from "./text.js";

const maxSides = 4;

export interface Side {
  readonly role: "exporter" | "importer";
  readonly process: Process;
  readonly values: Parameters;
}

interface Row {
  readonly name: string;
  /** Where all sides agree, one cell spans them. */
  readonly cells: readonly string[];
  readonly span: number;
  readonly differs: boolean;
}

export interface Comparison {
  readonly sides: readonly { readonly role: string; readonly name: string }[];
  /** Those that differ come first. */
  readonly rows: readonly Row[];
  readonly omittedSides: number;
}

/** An export or import makes a side, and what its process then binds completes it, or else is another. */
export function sidesOf({ steps }: Payload): Side[] {
  const sides: Side[] = [];
  for (const { action, process } of steps) {
    const values = action.parameters?.value ?? {};
    if (action.kind === "export" || action.kind === "import") {
      sides.push({ role: action.kind === "export" ? "exporter" : "importer", process, values });
    } else if (action.kind === "bind") {
      const side = sides.findLast((earlier) => earlier.process === process);
      if (!side) continue;
      const agrees = Object.entries(values).every(([name, value]) => (side.values[name] ?? value) === value);
      if (agrees) sides[sides.indexOf(side)] = { ...side, values: { ...side.values, ...values } };
      else sides.push({ ...side, values });
    }
  }
  const distinct = new Map(sides.map((side) => [JSON.stringify([side.role, side.process.name, side.values]), side]));
  return [...distinct.values()];
}

export function compare(all: readonly Side[]): Comparison {
  const sides = all.slice(0, maxSides);
  const columns = sides.map(({ values }) => new Map(Object.entries(values)));
  const names = new Set(columns.flatMap((column) => [...column.keys()]));
  names.delete("class");
  const rows = [...names].map((name) => {
    const cells = columns.map((column) => column.get(name));
    const differs = new Set(cells.filter((cell) => cell !== undefined)).size > 1;
    const span = new Set(cells).size === 1 ? cells.length : 1;
    return { name, cells: cells.slice(span - 1).map((cell) => cell ?? "–"), span, differs };
  });
  return {
    sides: sides.map(({ role, process }) => ({ role, name: process.name })),
    rows: rows.sort((a, b) => Number(b.differs) - Number(a.differs)),
    omittedSides: all.length - sides.length,
  };
}

/** `image 640x480 R8G8B8A8_UNORM, 1.2 MiB, as DMA_BUF` */
export function describePayload(sides: readonly Side[]): string {
  const first = (name: string): string | undefined => sides.find(({ values }) => values[name])?.values[name];
  const what = [
    first("resource") ?? first("class") ?? "descriptor",
    first("extent")?.replace(/x1$/, ""),
    first("format"),
  ];
  const bytes = Number(first("allocationSize"));
  const handleType = first("handleType");
  return [what.filter(Boolean).join(" "), bytes > 0 && sizeText(bytes), handleType && `as ${handleType}`]
    .filter(Boolean)
    .join(", ");
}
