/** Groups findings by id, in memory that does not grow with their number. */
import { sortedBy } from "../../generator/base/collections.js";
import type { Finding } from "./finding.js";

const maxExamples = 5;

export interface Group {
  readonly first: Finding;
  count: number;
  /** Some process found more than it wrote. */
  isCapped: boolean;
  /** The first finding from each of a few distinct places, with how many came from there. */
  readonly examples: Map<string, { readonly finding: Finding; count: number }>;
}

function placeOf({ process, device, call, field, stacks }: Finding): string {
  const frames = stacks[0]?.frames.slice(0, 4).map(({ module, offset }) => module + offset);
  return JSON.stringify([process.name, device?.name, call, field, frames]);
}

export class Summary {
  suppressed = 0;
  readonly #groups = new Map<string, Group>();

  constructor(private readonly failsOnWarnings: boolean) {}

  add(finding: Finding): void {
    const key = `${finding.severity} ${finding.id}`;
    const group: Group = this.#groups.get(key) ?? { first: finding, count: 0, isCapped: false, examples: new Map() };
    this.#groups.set(key, group);
    group.count++;
    group.isCapped ||= finding.limitReached;

    const place = placeOf(finding);
    const example = group.examples.get(place);
    if (example) example.count++;
    else if (group.examples.size < maxExamples) group.examples.set(place, { finding, count: 1 });
  }

  /** Errors first, then by id. */
  get groups(): Group[] {
    return sortedBy(this.#groups, ([key]) => key).map(([, group]) => group);
  }

  fails({ first }: Group): boolean {
    return first.severity === "error" || this.failsOnWarnings;
  }

  get hasFailed(): boolean {
    return this.groups.some((group) => this.fails(group));
  }
}
