import { describe, expect, test } from "vitest";
import { vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";
import { line, stored } from "./stored-findings.js";
import { atImportOf, handOvers, start, tracer } from "./stored-trace.js";

const perfetto = (trace: string, findings = "") =>
  vkfd(["report", "findings", "--trace", "trace", "--format", "perfetto"], { cwd: scratch({ trace, findings }) });

const ofPhase = (stdout: string, phases: string) =>
  JSON.parse(stdout).traceEvents.filter(({ ph }) => phases.includes(ph));

describe.concurrent("Trace Event JSON", () => {
  test("has a flow from each export to its import, the open descriptors and the findings", async () => {
    const { exitCode, stdout } = await perfetto(handOvers(2), line(atImportOf(1)));
    expect(exitCode).toBe(1);
    expect(ofPhase(stdout, "sf").map(({ ph, id, pid, ts }) => [ph, id, pid, ts - start])).toEqual([
      ["s", 1, 10, 10],
      ["f", 1, 20, 40],
      ["s", 2, 10, 110],
      ["f", 2, 20, 140],
    ]);
    expect(ofPhase(stdout, "X")[0]).toMatchObject({
      name: "export",
      ts: start + 10,
      args: { rowPitch: "448", site: "producer() (/src/main.cpp:10)" },
    });
    expect(
      ofPhase(stdout, "C")
        .map(({ pid, args }) => `${pid}:${args.open}`)
        .join(),
    ).toBe("10:1,20:1,20:0,10:2,20:1,20:0");
    expect(ofPhase(stdout, "i")).toMatchObject([{ name: stored.id, pid: 20, ts: start + 139 }]);
  });

  test("keeps two processes with one pid apart", async () => {
    const names = ofPhase((await perfetto(handOvers(1) + handOvers(1, ["a", "b"]))).stdout, "M");
    expect(names.map(({ args }) => args.name)).toEqual(["producer", "consumer", "a", "b"]);
    expect(new Set(names.map(({ pid }) => pid)).size).toBe(4);
  });

  test("passes over later kinds, and lines that a full disk cut short", async () => {
    const later = tracer(10, "").at(0, "teleport");
    const { stdout, stderr } = await perfetto(`${later.slice(0, 15)}${later}${handOvers(1)}${later}{"ver`);
    expect(ofPhase(stdout, "X")).toHaveLength(5);
    expect(stderr.split("\n")).toEqual(
      [1, 14].map((number) => `vkfd: warning: trace:${number}: the line is cut short, and is left out`),
    );
  });

  test("reads the end of a file alone, with a warning", async () => {
    const { stdout, stderr } = await perfetto(handOvers(1).split("\n").slice(8).join("\n"));
    expect(ofPhase(stdout, "X")).toHaveLength(3);
    expect(stderr).toBe('vkfd: warning: trace: the first line of the process "p20" is missing, so its name is unknown');
  });

  test.for([
    ["text\n", "trace:1: is not JSON, so this is no vkfd trace"],
    ['{"version":2,"kind":"export"}', "trace:1: has format version 2; upgrade vkfd"],
    [tracer(1, "").at(0, "export"), "trace:1: is no trace line; payload:"],
  ])("bad input: %#", async ([trace, message]) => {
    expect(await perfetto(trace)).toEqual({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("a trace in place of a report is named as one", async () => {
    expect((await perfetto("", handOvers(1))).stderr).toContain("findings:1: starts a trace, not a report");
  });
});
