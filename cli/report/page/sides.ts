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

export interface Comparison {
  readonly sides: readonly { readonly role: string; readonly name: string }[];
  readonly rows: readonly { readonly name: string; readonly cells: readonly string[]; readonly differs: boolean }[];
  readonly omittedSides: number;
}

/** An export or import makes a side, and the first resource that its process then binds completes it. */
export function sidesOf({ steps }: Payload): Side[] {
  const sides: Side[] = [];
  for (const { action, process } of steps) {
    const values = action.parameters?.value ?? {};
    if (action.kind === "export" || action.kind === "import") {
      sides.push({ role: action.kind === "export" ? "exporter" : "importer", process, values });
    } else if (action.kind === "bind") {
      const side = sides.findLast((earlier) => earlier.process === process);
      if (!side) continue;
      // Each further resource is a column of its own.
      const bound = { ...side, values: { ...side.values, ...values } };
      if (side.values.resource === undefined) sides[sides.indexOf(side)] = bound;
      else sides.push(bound);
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
  return {
    sides: sides.map(({ role, process }) => ({ role, name: process.name })),
    rows: [...names].map((name) => {
      const cells = columns.map((column) => column.get(name));
      const stated = new Set(cells.filter((cell) => cell !== undefined));
      return { name, cells: cells.map((cell) => cell ?? "–"), differs: stated.size > 1 };
    }),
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
