import { accessSync } from "node:fs";
import { InputError } from "../../generator/base/errors.js";
import { packageVersion } from "../../generator/package/manifest.js";
import { exitStatus } from "../common/exit-status.js";
import { withFile } from "../common/files.js";
import type { VerdictOptions } from "../common/options.js";
import type { Finding } from "./finding.js";
import { renderJUnit } from "./junit.js";
import { OpenCounts } from "./page/plot.js";
import { Paths } from "./page/paths.js";
import { readFindings } from "./report-files.js";
import { SarifWriter } from "./sarif.js";
import { SourceTree } from "./source-tree.js";
import type { Grouping } from "./summary.js";
import { PerfettoWriter } from "./trace/perfetto.js";
import { Trace } from "./trace/trace.js";
import { Verdict } from "./verdict.js";

type Format = "text" | "junit" | "sarif" | "html" | "perfetto";

export interface MergeOptions extends VerdictOptions {
  readonly format: Format;
  readonly trace?: readonly string[];
  readonly groupBy?: Grouping;
  readonly sourceRoot?: string;
  readonly omitSuppressed?: boolean;
}

interface Job {
  readonly files: readonly string[];
  readonly options: MergeOptions;
  readonly verdict: Verdict;
}

/** Waits for a slow reader, so that output does not gather in memory. */
async function print(text: string): Promise<void> {
  await new Promise((resolve) => process.stdout.write(text, resolve));
}

/** Puts every finding before the verdict, and then shows it to `visit`. */
async function judge({ files, verdict }: Job, visit?: (finding: Finding, counts: boolean) => unknown): Promise<void> {
  for (const path of files) {
    for await (const finding of readFindings(path)) {
      const counts = verdict.consider(finding);
      await visit?.(finding, counts);
    }
  }
}

const printers: Record<Format, (job: Job) => Promise<void>> = {
  async text(job) {
    await judge(job);
    job.verdict.print(process.stdout);
  },

  async junit(job) {
    await judge(job);
    await print(renderJUnit(job.verdict.summary));
  },

  async sarif(job) {
    const sarif = new SarifWriter(packageVersion, new SourceTree(job.options.sourceRoot ?? "."));
    await print(sarif.begin());
    await judge(job, async (finding, counts) => {
      if (counts || !job.options.omitSuppressed) await print(sarif.result(finding, !counts));
    });
    await print(sarif.end());
  },

  async html(job) {
    const [paths, openCounts, totals] = [new Paths(), new OpenCounts(), { exports: 0, imports: 0 }];
    const trace = new Trace({
      onEvent(event) {
        paths.addEvent(event);
        if (event.line.kind === "export") totals.exports++;
        if (event.line.kind === "import" && event.line.failure === "") totals.imports++;
      },
      onOpenCount: openCounts.add.bind(openCounts),
    });
    for (const path of job.options.trace ?? []) await trace.read(path);
    await judge(job, (finding, counts) => {
      if (counts) paths.addFinding(finding);
    });
    const traced = job.options.trace && {
      trace,
      paths: paths.fold(),
      plot: openCounts.plot(trace.start, trace.end),
      ...totals,
    };
    const { renderPage } = await import("./page/render.js");
    await print(renderPage({ summary: job.files.length > 0 ? job.verdict.summary : undefined, traced }));
  },

  async perfetto(job) {
    const perfetto = new PerfettoWriter();
    const trace = new Trace(perfetto);
    const flush = (): Promise<void> => print(perfetto.take());
    for (const path of job.options.trace ?? []) await trace.read(path, flush);
    if (trace.limits.size > 0) perfetto.addNotice("the trace reached trace_limit", trace.end);
    await judge(job, async (finding, counts) => {
      if (counts) perfetto.addFinding(finding);
      await flush();
    });
    await print(perfetto.end());
  },
};

function checkUsage(files: readonly string[], options: MergeOptions): void {
  const limited: [flag: string, value: unknown, formats: Format[]][] = [
    ["--trace", options.trace, ["html", "perfetto"]],
    ["--group-by", options.groupBy, ["text", "junit"]],
    ["--source-root", options.sourceRoot, ["sarif"]],
    ["--omit-suppressed", options.omitSuppressed, ["sarif"]],
  ];
  for (const [flag, value, formats] of limited) {
    if (value !== undefined && !formats.includes(options.format))
      throw new InputError(`${flag} needs --format ${formats.join(" or ")}`);
  }
  const paths = [...files, ...(options.trace ?? [])];
  if (paths.length === 0) throw new InputError("name a report file, or a trace with --trace");
  for (const path of paths) {
    withFile(path, "read it", () => {
      accessSync(path);
    });
  }
}

/** Returns the exit status. */
export async function mergeReports(files: readonly string[], options: MergeOptions): Promise<number> {
  const verdict = new Verdict(options);
  checkUsage(files, options);
  await printers[options.format]({ files, options, verdict });
  return verdict.summary.hasFailed ? exitStatus.findings : exitStatus.clean;
}
