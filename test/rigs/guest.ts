/** lavapipe 25 under a kernel with udmabuf, in QEMU's software emulation: real dma-bufs and sync files, and no network. */
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { unpack } from "./debian.js";

export interface Guest {
  /** The one folder that both sides can write to. */
  shared: string;
  /** The manifest of lavapipe 25. */
  driver: string;
}

/** In the order of their dependencies. */
const modules = ["netfs", "9pnet", "9pnet_virtio", "9p", "drm", "drm_kms_helper", "drm_shmem_helper", "vgem"];

async function until(isDone: () => boolean, seconds: number, describeFailure: () => string) {
  for (const deadline = Date.now() + seconds * 1000; !isDone(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(describeFailure());
  }
}

async function packInitrd(kernel: string, shared: string) {
  const root = join(shared, "initrd");
  for (const folder of ["bin", "dev", "host", "modules"]) mkdirSync(join(root, folder), { recursive: true });
  copyFileSync("/bin/busybox", join(root, "bin/busybox"));
  copyFileSync(new URL("guest-init.sh", import.meta.url), join(root, "init"));
  chmodSync(join(root, "init"), 0o755);
  writeFileSync(join(root, "shared-folder"), shared);

  const kernelFiles = readdirSync(kernel, { recursive: true, encoding: "utf8" });
  for (const [order, name] of modules.entries()) {
    // One that is not there is built in.
    const file = kernelFiles.find((path) => path.endsWith(`/${name}.ko.xz`));
    if (file)
      await execa("xz", ["-dc", join(kernel, file)], { stdout: { file: join(root, "modules", `${order}.ko`) } });
  }
  const input = readdirSync(root, { recursive: true }).join("\n");
  await execa("cpio", ["--create", "--format=newc", "--file", `${root}.cpio`], { cwd: root, input });
  return `${root}.cpio`;
}

export async function bootGuest(shared: string) {
  if (process.arch !== "x64") throw new Error("the guest runs the host's programs, and is an x86-64 machine");
  const kernel = await unpack("bookworm-backports", "linux-image-amd64");
  const mesa = await unpack("bookworm-backports", "mesa-vulkan-drivers");
  const driver = join(shared, "lavapipe-25.json");
  const ICD = { library_path: join(mesa, "usr/lib/x86_64-linux-gnu/libvulkan_lvp.so"), api_version: "1.4.305" };
  writeFileSync(driver, JSON.stringify({ file_format_version: "1.0.0", ICD }));
  await execa("mkfifo", ["jobs.in", "jobs.out"], { cwd: shared });

  const image = readdirSync(join(kernel, "boot")).find((name) => name.startsWith("vmlinuz"));
  const options = [
    ["-accel", "tcg", "-cpu", "max", "-smp", "2", "-m", "2G", "-nodefaults", "-display", "none", "-no-reboot"],
    ["-kernel", `${kernel}/boot/${image}`, "-initrd", await packInitrd(kernel, shared)],
    ["-append", "console=ttyS0 quiet panic=-1 mitigations=off"],
    ["-serial", "file:console", "-serial", "pipe:jobs"],
    ["-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"],
    ["-virtfs", "local,path=.,mount_tag=shared,security_model=none"],
  ];
  const qemu = execa("qemu-system-x86_64", options.flat(), { cwd: shared, reject: false, stdin: "ignore" });
  let failure: string | undefined;
  void qemu.then(({ message }) => (failure = message ?? "QEMU stopped"));
  const stop = async () => {
    qemu.kill("SIGKILL");
    await qemu;
  };
  try {
    const bootLog = () => (existsSync(join(shared, "console")) ? readFileSync(join(shared, "console"), "utf8") : "");
    await until(() => existsSync(join(shared, "ready")) || failure !== undefined, 300, bootLog);
    if (failure) throw new Error(`${failure}\n${bootLog()}`);
  } catch (error) {
    await stop();
    throw error;
  }
  return { guest: { shared, driver } satisfies Guest, stop };
}

const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

export async function runInGuest({ shared }: Guest, command: string[], env: Record<string, string>, seconds = 1200) {
  const job = mkdtempSync(join(shared, "job-"));
  const variables = Object.entries({ ...env, TMPDIR: "/dev/shm" }).map(([name, value]) => `${name}=${value}`);
  const line = ["timeout", "--signal=KILL", String(seconds), "env", "-i", ...variables, ...command]
    .map(quote)
    .join(" ");
  writeFileSync(join(job, "run"), `cd ${quote(job)}\n${line} >stdout 2>stderr\necho $? >status\n`);
  appendFileSync(join(shared, "jobs.in"), `${job}\n`);

  const read = (name: string) => (existsSync(join(job, name)) ? readFileSync(join(job, name), "utf8") : "");
  await until(
    () => existsSync(join(job, "stdout")),
    60,
    () => `the guest did not start ${command.join(" ")}`,
  );
  await until(
    () => read("status").endsWith("\n"),
    seconds + 30,
    () => `the guest did not answer for ${command.join(" ")}`,
  );
  return { exitCode: Number(read("status")), stdout: read("stdout"), stderr: read("stderr") };
}
