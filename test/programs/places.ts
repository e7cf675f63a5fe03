/** Where the real programs run: among Debian 13's packages, on this machine or in the guest. */
import { join } from "node:path";
import { execa } from "execa";
import { type Guest, runInGuest } from "../rigs/guest.js";
import { onChip } from "../rigs/mesa.js";

export interface Ending {
  exitCode: number | string | undefined;
  stdout: string;
  stderr: string;
}

/** Runs a command in a folder, which is also its home. */
export type Place = (command: string[], folder: string) => Promise<Ending>;

const seconds = 900;

function environmentIn(folder: string, driver: string) {
  return {
    PATH: process.env.PATH ?? "",
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    // Installing these packages would have linked them into the usual folder.
    LD_LIBRARY_PATH: ["blas", "lapack"].map((name) => `/usr/lib/x86_64-linux-gnu/${name}`).join(":"),
    MESA_SHADER_CACHE_DISABLE: "true",
    NODEVICE_SELECT: "1",
    VK_DRIVER_FILES: driver,
  };
}

/** In namespaces of its own, where `tree` lies over /usr. They need no root, and end whatever the command leaves. */
export function onHost(tree: string, driver: string): Place {
  const namespaces = ["--map-root-user", "--mount", "--pid", "--mount-proc", "--fork", "--kill-child"];
  const enter = 'mount -t overlay -o "ro,lowerdir=$0:/usr" overlay /usr && "$@"';
  return async (command, folder) => {
    const words = [...namespaces, "sh", "-c", enter, join(tree, "usr"), ...command];
    const { exitCode, signal, stdout, stderr } = await execa("unshare", words, {
      cwd: folder,
      env: environmentIn(folder, driver),
      extendEnv: false,
      stdin: "ignore",
      stripFinalNewline: false,
      reject: false,
      timeout: seconds * 1000,
      killSignal: "SIGKILL",
    });
    return { exitCode: exitCode ?? signal, stdout, stderr };
  };
}

export function onRadv(guest: Guest): Place {
  return (command, folder) => {
    // The shared folder cannot hold a socket.
    const env = { ...environmentIn(folder, guest.drivers.radv), XDG_RUNTIME_DIR: "/dev/shm" };
    return runInGuest(guest, command, onChip("radv", { env, cwd: folder, seconds }));
  };
}
