import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { cli, client, defaultLayer } from "../support/paths.js";
import { environmentOf, parseLines, vkfd } from "../support/run.js";
import { need, scratch } from "../support/world.js";

const id = "VUID-VkMemoryGetFdInfoKHR-handleType-00671";
const inShell = (script: string) => ["--", "sh", "-c", script, client];

function run(context, args: string[], { env = {}, cwd = scratch(), layer = defaultLayer } = {}) {
  return vkfd(["run", "--layer", layer, ...args], { cwd, env: { ...environmentOf(context, "lavapipe"), ...env } });
}

describe.concurrent("vkfd run", () => {
  test.for([
    ["a correct program", ["--", client, "correct"], 0, "vkfd: no findings"],
    ["an error, though the program has its own callback", ["--", client, "callback"], 1, `error: ${id} (1 time)`],
    [
      "an error in a grandchild whose failure is hidden",
      inShell('sh -c \'"$0" callback\' "$0" || true'),
      1,
      "vkfd: 1 error, 0 warnings",
    ],
    ["warnings", ["--", client, "leaks from two places"], 0, "warning: VKFD-fd-leaked (2 times)"],
    ["warnings that fail", ["--fail-on-warnings", client, "leaks from two places"], 1, "0 errors, 2 warnings"],
    ["a program that fails", inShell('"$0" callback; exit 7'), 7, id],
    ["counts", [client, "correct"], 0, "; 1 export, 1 import (memory: 1 export, 1 import)"],
    ["counts of two processes", inShell('"$0" correct; "$0" correct'), 0, "saw 2 processes and 1 device (llvmpipe"],
    ["no sharing", [client, "create a sampler"], 0, "nothing was shared"],
    [
      "no sharing where it is required",
      ["--require-sharing", client, "create a sampler"],
      3,
      "--require-sharing: nothing",
    ],
    ["sharing where it is required", ["--require-sharing", client, "correct"], 0, "no findings"],
    ["a child that clears the temporary folder", inShell('"$0" callback; rm "$VKFD_RUN_JOURNAL"*'), 1, "1 error"],
    ["no Vulkan", ["true"], 3, "the layer was never loaded"],
    ["no such program", ["--", "no such program"], 2, "no such program: cannot run it: no such command"],
    ["a muted id", ["--set", `Message_Id_Filter=${id}`, client, "callback"], 0, "no findings"],
    ["an unknown setting", ["--set", "colour=red", "true"], 2, 'unknown setting "colour"'],
    ["an unknown value", ["--set", "tag_origins=maybe", "true"], 2, 'unknown value "maybe" for tag_origins'],
    ["an unwritable report", ["--report", "/dev/null/x", "true"], 2, "/dev/null/x: cannot write it"],
  ] as const)("%s", async ([, args, exitCode, text], context) => {
    expect(await run(context, [...args])).toMatchObject({ exitCode, stderr: expect.stringContaining(text) });
  });

  test("--skip-faulty-calls keeps the call from the driver", async (context) => {
    expect((await run(context, ["--", client, "no callback"])).stdout).toBe("reached the driver");
    expect((await run(context, ["--skip-faulty-calls", "--", client, "no callback"])).stdout).toBe("skipped");
  });

  test("what was found before SIGKILL is kept", async (context) => {
    const cwd = scratch();
    expect(
      (await run(context, ["--report", "new/report.jsonl", ...inShell('cd /; exec "$0" killed')], { cwd })).exitCode,
    ).toBe(137);
    const findings = parseLines(readFileSync(join(cwd, "new/report.jsonl"), "utf8"));
    expect(findings.map((finding) => finding.id)).toEqual([id, "VKFD-fd-used-after-import"]);
  });

  test("many processes write one report without tearing a line, and a later run counts only its own", async (context) => {
    const cwd = scratch();
    const env = { REPEAT: "200", NAME_HEX: "78".repeat(6000) };
    const many = await run(
      context,
      ["--report", "r", ...inShell('for i in 1 2 3 4 5 6; do "$0" callback >/dev/null & done; wait')],
      { cwd, env },
    );
    expect(many.stderr).toContain("vkfd: 1200 errors");
    expect((await run(context, ["--report", "r", client, "correct"], { cwd })).exitCode).toBe(0);
    const findings = readFileSync(join(cwd, "r"), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect([findings.length, new Set(findings.map(({ process }) => process.pid)).size]).toEqual([1200, 6]);
  });

  test("a suppression hides only what it matches", async (context) => {
    const cwd = scratch({ "known.txt": '\ufeff# Known\r\n00671 object="frame *" process=client\r\n' });
    const named = (name: string) =>
      run(context, ["--suppressions", "known.txt", client, "callback"], {
        cwd,
        env: { NAME_HEX: Buffer.from(name).toString("hex") },
      });
    expect(await named("frame 3")).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining("vkfd: no findings; 1 suppressed"),
    });
    expect((await named("other")).exitCode).toBe(1);
  });

  test("arguments, streams and the user's own layers are passed on", async (context) => {
    const env = {
      ...environmentOf(context, "lavapipe"),
      VK_LAYER_PATH: need(context, "khronos"),
      VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation",
    };
    const script = 'cat; printf "%s\\n" "$@"; "$0" callback';
    const args = [
      "run",
      "--layer",
      defaultLayer,
      "--set",
      "report_flags=warn",
      ...inShell(script),
      "$(x) 'a'",
      "--report",
    ];
    const { stdout, exitCode } = await execa("node", [cli, ...args], { env, input: "typed\n", reject: false });
    expect(stdout).toContain(`typed\n$(x) 'a'\n--report\nOTHER LAYER ${id}`);
    expect(exitCode).toBe(0);
  });

  test.for(["SIGTERM", "SIGINT", "SIGHUP"] as const)("%s is forwarded", async (signal) => {
    const script = `trap 'kill $!; exit 42' ${signal.slice(3)}; sleep 600 >/dev/null 2>&1 & echo ready; wait`;
    // With no terminal of its own, whoever runs the tests.
    const running = execa("node", [cli, "run", "--layer", defaultLayer, ...inShell(script)], {
      reject: false,
      detached: true,
    });
    await new Promise((resolve) => running.stdout.once("data", resolve));
    running.kill(signal);
    expect((await running).exitCode).toBe(42);
  });

  test("the layer may be in a folder whose name LD_PRELOAD cannot hold", async (context) => {
    const layer = join(scratch(), "a b:é");
    cpSync(defaultLayer, layer, { recursive: true });
    const { stderr } = await run(context, [client, "VKFD-fd-used-after-import: closed", "faulty"], { layer });
    expect(stderr).toContain("error: VKFD-fd-used-after-import");
  });

  test("a run inside a run passes on its counts, and completes the outer report", async (context) => {
    const cwd = scratch();
    const inner = `node '${cli}' run --layer '${defaultLayer}' --report inner sh -c '"$0" correct; "$0" callback' "$0"`;
    const { stderr } = await run(context, ["--report", "outer", ...inShell(`${inner}; "$0" correct`)], { cwd });
    expect(stderr.match(/saw \d process|\d imports? \(/g)).toEqual([
      "saw 2 process",
      "1 import (",
      "saw 3 process",
      "2 imports (",
    ]);
    const [outer, own] = ["outer", "inner"].map((name) => parseLines(readFileSync(join(cwd, name), "utf8")));
    expect([outer.length, outer]).toEqual([1, own]);
  });

  test("a child with a temporary folder of its own reaches the verdict and the report", async (context) => {
    const cwd = scratch();
    const script = `"$0" correct; unshare --map-root-user --mount sh -c 'mount -t tmpfs none "$TMPDIR" && "$0" "$@"' "$0" "$@"`;
    const command = [...inShell(script), "container, then an import with the wrong size", "faulty"];
    const env = { ...environmentOf(context, "testDriver"), TMPDIR: cwd };
    const { exitCode, stderr } = await run(context, ["--report", join(cwd, "report"), ...command], { env });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("saw 2 processes")]);
    const findings = parseLines(readFileSync(join(cwd, "report"), "utf8"));
    expect(findings).toEqual([expect.objectContaining({ id: expect.stringContaining("01742") })]);
    expect(findings[0]).not.toHaveProperty("writtenTo");
  });

  test("a notice is listed once, as text, and fails no run", async (context) => {
    const notice = JSON.stringify({
      kind: "notice",
      what: "tags are off",
      why: "\x1b[2J",
      process: { pid: 1, name: "a" },
    });
    const script = '"$0" correct; printf "%s\\n" "$1" "$1" "$2" "$3" >>"$VKFD_RUN_JOURNAL.channel"';
    const { exitCode, stderr } = await run(context, [...inShell(script), notice, '{"kind":"newer"}', '{"kind":"not']);
    expect([exitCode, stderr.match(/notice: .*/g)]).toEqual([
      0,
      ["notice: tags are off, because \\x1b[2J (in 2 processes: a)"],
    ]);
    expect(stderr).toContain("cut short");
  });

  test("devices of one name are told apart by UUID, and one with none is not counted again", async (context) => {
    const devices = ["0000", "0a00", "0a00", "0b00"].map((uuid) => JSON.stringify({ kind: "device", name: "X", uuid }));
    const script = 'printf "%s\\n" "$@" >>"$VKFD_RUN_JOURNAL.channel"';
    const { stderr } = await run(context, [...inShell(script), '{"kind":"process"}', ...devices]);
    expect(stderr).toContain("2 devices (X, X)");
  });

  test("a layer that gives no counts is not said to have seen no sharing", async (context) => {
    // All that a layer of release 0.1 writes for a correct program.
    const command = inShell('echo >>"$VKFD_RUN_JOURNAL"');
    expect(await run(context, command)).toMatchObject({
      exitCode: 0,
      stderr:
        "vkfd: no findings\nvkfd: the layer is from an older vkfd and gives no counts, so what was shared is unknown",
    });
    expect((await run(context, ["--require-sharing", ...command])).exitCode).toBe(3);
  });

  test.for([
    ["at once", '"$0" "no callback"'],
    ["in the summary, if the child's own output is captured", '"$0" "no callback" 2>/dev/null'],
  ])("a finding is printed in full once: %s", async ([, script], context) => {
    expect((await run(context, inShell(script))).stderr.match(/Fix: /g)).toHaveLength(1);
  });

  test("--tests-from-stdout ties findings to tests, and passes the output on", async (context) => {
    const env = { ...environmentOf(context, "testDriver"), BEFORE: "start t", AFTER: "!" };
    const options = ["--tests-from-stdout", "--test-pattern", "start *!", "--group-by", "test"];
    const { stdout, stderr } = await run(context, [...options, client, "a runner of tests"], { env });
    expect(stdout.match(/start t\d/g)).toEqual(["start t0", "start t1", "start t2"]);
    expect(stderr.match(/^.*\bt\d\b/gm)?.filter((line) => !line.includes("in the test"))).toEqual([
      expect.stringContaining("t0"),
      expect.stringContaining("t2"),
    ]);
  });

  test("stall_seconds is given as a default, and not as a variable, which would beat a settings file", async (context) => {
    expect((await run(context, inShell('echo "$VKFD_RUN_DEFAULTS$VK_VKFD_INTEROP_STALL_SECONDS"'))).stdout).toBe(
      "vkfd_interop.stall_seconds = 5",
    );
  });

  test("--trace records sharing, and is refused with a layer that cannot", async (context) => {
    const cwd = scratch();
    await run(context, ["--trace", "new/trace", ...inShell('cd /; "$0" correct')], { cwd });
    expect(readFileSync(join(cwd, "new/trace"), "utf8")).toMatch(/"export"[^]*"import"/);

    const layer = scratch();
    cpSync(defaultLayer, layer, { recursive: true });
    writeFileSync(join(layer, "VkLayer_vkfd_interop.json"), "{}");
    expect(await run(context, ["--trace", "trace", "true"], { layer })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("is from an older vkfd, which lacks --trace"),
    });
  });

  test("a run inside a run is counted by both", async (context) => {
    const { exitCode, stderr } = await run(
      context,
      inShell(`node '${cli}' run --layer '${defaultLayer}' "$0" callback; true`),
    );
    expect([exitCode, stderr.match(/vkfd: 1 error/g)?.length]).toEqual([1, 2]);
  });

  test("colour is used on a terminal, unless NO_COLOR is set", async (context) => {
    const onTerminal = async (NO_COLOR: string) => {
      const env = { ...environmentOf(context, "lavapipe"), TERM: "xterm", NO_COLOR };
      const line = `node '${cli}' run --layer '${defaultLayer}' '${client}' callback`;
      return (await execa("script", ["--quiet", "--command", line, "/dev/null"], { env })).stdout;
    };
    expect(await onTerminal("")).toContain("\x1b[31merror");
    expect(await onTerminal("1")).not.toContain("\x1b");
  });
});
