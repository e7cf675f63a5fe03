/** Everything that the page shows, as plain text and numbers. */
import { headline, testOf } from "../finding.js";
import type { Example, Group, Summary } from "../summary.js";
import type { EventKind } from "../trace/lines.js";
import type { Trace } from "../trace/trace.js";
import { elsewhereOf, exporterOf, listOf, namedObjectsOf, timesOf, totals, whereOf } from "../wording.js";
import { layOut } from "./diagram.js";
import type { Path, Payload } from "./paths.js";
import type { Plot } from "./plot.js";
import { compare, describePayload, sidesOf } from "./sides.js";
import { amount, anchorOf, durationText, numberText, sizeText, stackView } from "./text.js";

/** These keep the page quick to open, whatever the size of the run. */
const limits = { groups: 200, paths: 60, openPaths: 6, tests: 50, stacksPerPath: 12 } as const;

export interface TracedRun {
  readonly trace: Trace;
  readonly paths: readonly Path[];
  readonly plot: Plot | undefined;
  readonly exports: number;
  readonly imports: number;
}

export interface Run {
  /** Undefined if no report was given: the page must not then pass for a clean one. */
  readonly summary: Summary | undefined;
  readonly traced: TracedRun | undefined;
}

const pathAnchor = (index: number): string => `payload-${index + 1}`;

function exampleView(example: Example): object {
  const { finding } = example;
  const { exporter, stacks } = finding;
  return {
    where: whereOf(example),
    lines: headline(finding).split("\n"),
    objects: namedObjectsOf(finding).join(", "),
    // The message itself shows the stacks that have no heading.
    stacks: [
      ...stacks.filter(({ heading }) => heading !== "").map(({ heading, frames }) => stackView(heading, frames)),
      ...(exporter ? [stackView(`exported by ${exporterOf(exporter)} at`, exporter.frames)] : []),
    ].filter(({ frames }) => frames.length > 0),
  };
}

function groupView(group: Group, paths: readonly Path[]): object {
  const { first, examples, tests } = group;
  const shown = [...examples.values()];
  const pathIndex = paths.findIndex(({ example }) => example.faults?.some(({ id }) => id === first.id));
  return {
    anchor: anchorOf(first.id),
    id: first.id,
    severity: first.severity,
    times: timesOf(group),
    examples: shown.map(exampleView),
    elsewhere: elsewhereOf(group),
    tests: listOf([...tests], limits.tests),
    rule: first.text,
    url: first.url.startsWith("https://") ? first.url : "",
    fixes: [...new Set(shown.map(({ finding }) => finding.fix))].filter((fix) => fix !== ""),
    pathAnchor: pathIndex < 0 ? "" : pathAnchor(pathIndex),
  };
}

/** A swapchain's images, say, are sent with no export. */
function routeOf({ steps }: Payload): { from: string; to: string } {
  const names = (kind: EventKind): string =>
    listOf([...new Set(steps.filter(({ action }) => action.kind === kind).map(({ process }) => process.name))], 3);
  return {
    from: names("export") || names("send") || "outside the trace",
    to: names("import") || names("receive") || "outside the trace",
  };
}

function repeatsOf({ payloadCount, faultyCount }: Path): string {
  if (payloadCount === 1) return "";
  const faulty = faultyCount > 0 ? `, ${numberText(faultyCount)} of them with a finding on record` : "";
  return `${amount(payloadCount, "payload")} went this way${faulty}. Counts are of all; times and numbers are of one.`;
}

function pathView(path: Path, index: number, start: number): object {
  const { example, payloadCount } = path;
  const sides = sidesOf(example);
  const severities = example.faults?.map(({ severity }) => severity) ?? [];
  return {
    anchor: pathAnchor(index),
    isOpen: index < limits.openPaths,
    what: describePayload(sides),
    ...routeOf(example),
    count: payloadCount > 1 ? `×${numberText(payloadCount)}` : "",
    severity: severities.includes("error") ? "error" : (severities[0] ?? ""),
    notes: [
      repeatsOf(path),
      testOf(example) && `In test ${testOf(example)}.`,
      example.overflow > 0 && `Not drawn: ${amount(example.overflow, "later event")}.`,
    ].filter(Boolean),
    diagram: layOut(path, start),
    comparison: compare(sides),
    stacks: example.steps
      .flatMap(({ action: { kind }, stack, process }) =>
        stack?.value.length ? [stackView(`${kind} in ${process.name}`, stack.value)] : [],
      )
      .slice(0, limits.stacksPerPath),
  };
}

const payloadsIn = (paths: readonly Path[]): number => paths.reduce((sum, { payloadCount }) => sum + payloadCount, 0);

function tracedView({ trace, paths, plot, exports, imports }: TracedRun): object {
  const figure = (value: number, noun: string, plural = `${noun}s`): object => ({
    value: numberText(value),
    name: value === 1 ? noun : plural,
  });
  const omitted = paths.slice(limits.paths);
  return {
    figures: [
      figure(trace.processes.length, "process", "processes"),
      figure(payloadsIn(paths), "payload"),
      figure(exports, "export"),
      figure(imports, "import"),
      figure(trace.eventCount, "event"),
      { value: durationText(Math.max(trace.end - trace.start, 0)), name: "traced" },
    ],
    paths: paths.slice(0, limits.paths).map((path, index) => pathView(path, index, trace.start)),
    omitted:
      omitted.length > 0 ? `${amount(payloadsIn(omitted), "payload")} on ${amount(omitted.length, "other path")}` : "",
    plot: plot ?? null,
  };
}

function noticesOf({ summary, traced }: Run): string[] {
  const blind = new Set(
    traced?.trace.processes.filter(({ seesDescriptors }) => !seesDescriptors).map(({ name }) => name),
  );
  return [
    ...(summary ? [] : ["No report file was given, so this page shows no findings, whether or not there were any."]),
    ...[...(traced?.trace.limits ?? [])].map(
      (bytes) => `The trace ends early, at its limit of ${sizeText(bytes)}. Raise trace_limit to see the rest.`,
    ),
    ...(blind.size > 0
      ? [
          `Sends, receipts, duplications and closes were not seen in ${listOf([...blind], 5)}: that takes the preload library.`,
        ]
      : []),
  ];
}

function toneOf(summary: Summary | undefined): string {
  if (!summary) return "plain";
  if (summary.hasFailed) return "error";
  return summary.groups.length > 0 ? "warning" : "clean";
}

export function pageView(run: Run): object {
  const { summary, traced } = run;
  const groups = summary?.groups ?? [];
  const shownPaths = traced?.paths.slice(0, limits.paths) ?? [];
  return {
    verdict: summary ? `${summary.hasFailed ? "Failed" : "Passed"}: ${totals(summary)}` : "Trace",
    tone: toneOf(summary),
    notices: noticesOf(run),
    groups: groups.slice(0, limits.groups).map((group) => groupView(group, shownPaths)),
    omittedGroups: Math.max(groups.length - limits.groups, 0),
    traced: traced ? tracedView(traced) : null,
  };
}
