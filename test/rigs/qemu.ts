/** The guest's machine: a backports kernel in QEMU's software emulation, with no network. */
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { readIfThere, until } from "../support/wait.js";

export interface Machine {
  /** The unpacked package of the kernel. */
  kernel: string;
  /** Unpacked packages of Debian 13, for the guest's second root. */
  trixie: string;
  shared: string;
}

/** In the order of their dependencies. */
const modules = [
  ["netfs", "9pnet", "9pnet_virtio", "9p", "overlay"],
  ["drm", "drm_kms_helper", "drm_shmem_helper", "vgem", "virtio_dma_buf", "virtio-gpu"],
].flat();

/**
 * QEMU keeps translated code by its address, so with random addresses it would translate every library again for every
 * process. That, and the features that this old processor lacks, would make a case several times as slow.
 */
const withoutHardening = "norandmaps nokaslr mitigations=off init_on_alloc=0";
const cpu = "Nehalem";

/** On a loaded host the kernel would give up on its clock and patch its own scheduler, which under QEMU can panic it. */
const trustingClock = "tsc=reliable";

async function packInitrd({ kernel, trixie, shared }: Machine) {
  const root = join(shared, "initrd");
  for (const folder of ["bin", "dev", "sys", "host", "trixie", "modules"])
    mkdirSync(join(root, folder), { recursive: true });
  copyFileSync("/bin/busybox", join(root, "bin/busybox"));
  copyFileSync(new URL("guest-init.sh", import.meta.url), join(root, "init"));
  chmodSync(join(root, "init"), 0o755);
  writeFileSync(join(root, "shared-folder"), shared);
  writeFileSync(join(root, "trixie-folder"), trixie);

  const kernelFiles = readdirSync(kernel, { recursive: true, encoding: "utf8" });
  for (const [order, name] of modules.entries()) {
    // One that is not there is built in.
    const packed = kernelFiles.find((path) => path.endsWith(`/${name}.ko.xz`));
    const file = join(root, "modules", `${String(order).padStart(2, "0")}.ko`);
    if (packed) await execa("xz", ["-dc", join(kernel, packed)], { stdout: { file } });
  }
  const input = readdirSync(root, { recursive: true }).join("\n");
  await execa("cpio", ["--create", "--format=newc", "--file", `${root}.cpio`], { cwd: root, input });
  return `${root}.cpio`;
}

function optionsOf({ kernel }: Machine, initrd: string) {
  const image = readdirSync(join(kernel, "boot")).find((name) => name.startsWith("vmlinuz"));
  return [
    ["-accel", "tcg", "-cpu", cpu, "-smp", "2", "-m", "2G", "-nodefaults", "-display", "none", "-no-reboot"],
    ["-kernel", `${kernel}/boot/${image}`, "-initrd", initrd, "-device", "virtio-gpu-pci"],
    ["-append", `console=ttyS0 quiet panic=-1 ${withoutHardening} ${trustingClock}`],
    ["-serial", "file:console", "-serial", "pipe:jobs"],
    ["-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"],
    ["-virtfs", "local,path=.,mount_tag=shared,security_model=none"],
  ].flat();
}

/** Resolves when the guest takes jobs. The machine runs until `signal` aborts. */
export async function boot(machine: Machine, signal: AbortSignal) {
  const { shared } = machine;
  await execa("mkfifo", ["jobs.in", "jobs.out"], { cwd: shared });
  const options = optionsOf(machine, await packInitrd(machine));
  // On a loaded host the kernel can panic while it times its clocks.
  for (let attemptsLeft = 2; ; attemptsLeft--) {
    const settings = { cwd: shared, reject: false, stdin: "ignore", cancelSignal: signal } as const;
    const qemu = execa("qemu-system-x86_64", options, { ...settings, killSignal: "SIGKILL" });
    let failure: string | undefined;
    void qemu.then(({ message }) => (failure = message ?? "QEMU stopped"));
    const bootLog = () => readIfThere(join(shared, "console"));
    await until(() => existsSync(join(shared, "ready")) || failure !== undefined, 600, bootLog);
    if (failure === undefined) {
      void qemu.then(() => {
        if (!signal.aborted) writeFileSync(join(shared, "failure"), `the guest has stopped:\n${bootLog()}`);
      });
      return;
    }
    if (attemptsLeft === 0 || signal.aborted) throw new Error(`${failure}\n${bootLog()}`);
  }
}
