/** What lavapipe hides: on a GPU driver, sharing is system calls, and semaphores are files on the shared inode. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { offerGuest, runInGuest } from "../rigs/guest.js";
import { onChip } from "../rigs/mesa.js";
import { bare, bestOf, printRatio, type Setup, vkfd, workloads } from "./measure.js";

const frames = 100;

export async function measureOnRadv(rounds: number) {
  const shared = mkdtempSync(join(tmpdir(), "vkfd-bench-"));
  const { guest, stop } = await offerGuest(shared);

  async function run(setup: Setup, command: string[], extra = {}) {
    const env = {
      PATH: "/usr/bin:/bin",
      VK_DRIVER_FILES: guest.drivers.radv,
      MESA_SHADER_CACHE_DISABLE: "true",
      NODEVICE_SELECT: "1",
      ...setup.env,
      ...extra,
    };
    const result = await runInGuest(guest, command, onChip("radv", { env }));
    if (result.exitCode !== 0 || /CALLBACK/.test(result.stdout)) throw new Error(result.stdout + result.stderr);
    return result;
  }

  /** By name, for one frame: the difference between a longer run and a shorter. */
  async function countCalls(setup: Setup) {
    const count = async (FRAMES: number) => {
      const { stderr } = await run(setup, ["strace", "-c", "-U", "name,calls", workloads, "compositor"], {
        FRAMES: String(FRAMES),
      });
      return new Map([...stderr.matchAll(/^(\w+) +(\d+)$/gm)].map(([, name, calls]) => [name, Number(calls)]));
    };
    const [few, many] = [await count(frames), await count(2 * frames)];
    return new Map([...many].map(([name, calls]) => [name, Math.round((calls - (few.get(name) ?? 0)) / frames)]));
  }

  try {
    const [without, under] = [await countCalls(bare), await countCalls(vkfd)];
    const added = [...under]
      .map(([name, calls]) => [name, calls - (without.get(name) ?? 0)] as const)
      .filter(([name, calls]) => name !== "total" && calls !== 0);
    const [base, total] = [without.get("total") ?? NaN, under.get("total") ?? NaN];
    const names = added.map(([name, calls]) => `${calls} \`${name}\``).join(", ");
    printRatio(
      `System calls in a compositor's frame on RADV: ${total}, with ${names} added`,
      `Bare: ${base}`,
      total,
      base,
    );

    const timeEventFd = (setup: Setup) => async () =>
      Number((await run(setup, [workloads, "eventfd beside exported semaphores"])).stdout);
    const [untagged, tagged] = await bestOf(Math.min(rounds, 3), [bare, vkfd].map(timeEventFd));
    printRatio("`eventfd` and `close` beside 1,000 exported RADV semaphores", "Bare", tagged, untagged);
  } finally {
    await stop();
    rmSync(shared, { recursive: true });
  }
}
