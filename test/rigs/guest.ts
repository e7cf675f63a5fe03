/** Runs programs under a kernel that has dma-bufs, syncobjs and sync files. All processes of a run share one guest. */
import { appendFileSync, existsSync, mkdtempSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { readIfThere, until } from "../support/wait.js";
import { unpack, unpackTree } from "./debian.js";
import { buildBridge, mesaPackages, writeManifests } from "./mesa.js";
import { boot } from "./qemu.js";

export interface Guest {
  /** The one folder that both sides can write to. */
  shared: string;
  /** The manifests of lavapipe 25, RADV and NVK. */
  drivers: Record<"guest" | "radv" | "nvk", string>;
}

export interface Job {
  env: Record<string, string>;
  /** The host's files, or those with Debian 13's packages over them. */
  root?: "host" | "trixie";
  /** By default a new folder. */
  cwd?: string;
  seconds?: number;
}

/** Fetches what the guest needs. It boots when a first job asks for it, so that other tests never wait for it. */
export async function offerGuest(shared: string, trixiePackages = mesaPackages) {
  if (process.arch !== "x64") throw new Error("the guest runs the host's programs, and is an x86-64 machine");
  await execa("which", ["qemu-system-x86_64", "busybox", "cpio", "xz"]);
  const kernel = await unpack("bookworm-backports", "linux-image-amd64");
  const trixie = await unpackTree("trixie", trixiePackages);
  const guest: Guest = { shared, drivers: await writeManifests(shared) };

  const power = new AbortController();
  async function start() {
    try {
      await buildBridge();
      await boot({ kernel, trixie, shared }, power.signal);
    } catch (error) {
      writeFileSync(join(shared, "failure"), `the guest did not start: ${(error as Error).message}`);
    }
  }
  let booting: Promise<void> | undefined;
  const watcher = watch(shared, (_, name) => {
    if (name === "wanted") booting ??= start();
  });
  async function stop() {
    watcher.close();
    power.abort();
    await booting;
  }
  return { guest, stop };
}

async function awaitBoot(shared: string) {
  const isReady = () => existsSync(join(shared, "ready"));
  if (isReady()) return;
  const failure = () => readIfThere(join(shared, "failure"));
  writeFileSync(join(shared, "wanted"), "");
  await until(
    () => isReady() || failure() !== "",
    1200,
    () => "the guest did not boot in time",
  );
  if (!isReady()) throw new Error(failure());
}

const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

export async function runInGuest(
  { shared }: Guest,
  command: string[],
  { env, root = "host", cwd, seconds = 1200 }: Job,
) {
  await awaitBoot(shared);
  const job = mkdtempSync(join(shared, "job-"));
  const variables = Object.entries({ ...env, TMPDIR: "/dev/shm" }).map(([name, value]) => `${name}=${value}`);
  const line = [
    ["chroot", `/${root}`, "/usr/bin/timeout", "--signal=KILL", String(seconds)],
    ["/usr/bin/env", "--ignore-environment", `--chdir=${cwd ?? job}`, ...variables, ...command],
  ].flat();
  writeFileSync(join(job, "run"), `${line.map(quote).join(" ")} >stdout 2>stderr\necho $? >status\n`);
  appendFileSync(join(shared, "jobs.in"), `${job}\n`);

  const read = (name: string) => readIfThere(join(job, name));
  function isRunning() {
    const failure = readIfThere(join(shared, "failure"));
    if (failure !== "") throw new Error(failure);
    return true;
  }
  await until(
    () => isRunning() && existsSync(join(job, "stdout")),
    120,
    () => `the guest did not start ${command.join(" ")}`,
  );
  await until(
    () => isRunning() && read("status").endsWith("\n"),
    seconds + 30,
    () => `the guest did not answer for ${command.join(" ")}`,
  );
  return { exitCode: Number(read("status")), stdout: read("stdout"), stderr: read("stderr") };
}
