/** Groups findings by id, or by test and id, in memory that does not grow with their repeats. */
import { sortedBy } from "../../generator/base/collections.js";
import { type Finding, testOf } from "./finding.js";

const maxExamples = 5;

export type Grouping = "id" | "test";

export interface Example {
  readonly finding: Finding;
  /** The reader has seen its full text already. */
  readonly wasShown: boolean;
  count: number;
}

export interface Group {
  readonly first: Finding;
  count: number;
  /** Some process found more than it wrote. */
  isCapped: boolean;
  /** The first finding from each of a few distinct places, with how many came from there. */
  readonly examples: Map<string, Example>;
  /** The tests that it was found in, in order. */
  readonly tests: Set<string>;
}

export interface TestGroups {
  /** Empty for what was found outside any test, and when grouping by id. */
  readonly test: string;
  readonly groups: readonly Group[];
}

function placeOf({ process, device, call, field, stacks }: Finding): string {
  const frames = stacks[0]?.frames.slice(0, 4).map(({ module, offset }) => module + offset);
  return JSON.stringify([process.name, device?.name, call, field, frames]);
}

export class Summary {
  suppressed = 0;
  readonly #groupsByTest = new Map<string, Map<string, Group>>();

  constructor(
    private readonly failsOnWarnings: boolean,
    readonly grouping: Grouping = "id",
  ) {}

  add(finding: Finding, wasShown = false): void {
    const group = this.#groupOf(finding);
    group.count += finding.count;
    group.isCapped ||= finding.limitReached;
    if (testOf(finding) !== "") group.tests.add(testOf(finding));

    const place = placeOf(finding);
    const example = group.examples.get(place);
    if (example) example.count += finding.count;
    else if (group.examples.size < maxExamples) group.examples.set(place, { finding, wasShown, count: finding.count });
  }

  #groupOf(finding: Finding): Group {
    const test = this.grouping === "test" ? testOf(finding) : "";
    const groups = this.#groupsByTest.get(test) ?? new Map<string, Group>();
    const key = `${finding.severity} ${finding.id}`;
    const group = groups.get(key) ?? {
      first: finding,
      count: 0,
      isCapped: false,
      examples: new Map(),
      tests: new Set(),
    };
    this.#groupsByTest.set(test, groups.set(key, group));
    return group;
  }

  /** Tests in the order of their first findings. Within each, errors come first, then by id. */
  get byTest(): TestGroups[] {
    return [...this.#groupsByTest].map(([test, groups]) => ({
      test,
      groups: sortedBy(groups, ([key]) => key).map(([, group]) => group),
    }));
  }

  get groups(): Group[] {
    return this.byTest.flatMap(({ groups }) => groups);
  }

  fails({ first }: Group): boolean {
    return first.severity === "error" || this.failsOnWarnings;
  }

  get hasFailed(): boolean {
    return this.groups.some((group) => this.fails(group));
  }
}
