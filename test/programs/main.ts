/**
 * usage: npm run test:programs -- [PROGRAM...] [-- ARGUMENTS OF vkfd run]
 * Runs real programs that share descriptors, bare and under `vkfd run`. Each is a script in this folder, which prints
 * how its processes ended, and fails if they did not get to work.
 */
import { cpSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createPatch } from "diff";
import { execa } from "execa";
import { unpackTree } from "../rigs/debian.js";
import { offerGuest } from "../rigs/guest.js";
import { swiftShaderManifest } from "../rigs/host.js";
import { mesaPackages } from "../rigs/mesa.js";
import { built, cli, defaultLayer, root } from "../support/paths.js";
import { type Ending, onHost, onRadv } from "./places.js";

const packages = [
  ["piglit", "libegl-mesa0", "libegl1", "libgl1-mesa-dri"],
  ["monado-service", "libopenxr1-monado", "libopenxr-utils"],
  ["cage", "vulkan-tools", ...mesaPackages],
].flat();

const programs = {
  monado: { script: "monado.sh", rig: "lavapipe" },
  "monado-radv": { script: "monado.sh", rig: "radv" },
  piglit: { script: "piglit.sh", rig: "swiftShader" },
  cage: { script: "cage.sh", rig: "radv" },
};

function parseArguments(words: string[]) {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const names = end > 0 ? words.slice(0, end) : Object.keys(programs);
  const unknown = names.find((name) => !Object.hasOwn(programs, name));
  if (unknown !== undefined) {
    console.error(`"${unknown}" is none of ${Object.keys(programs).join(", ")}; arguments of vkfd run go after --`);
    process.exit(2);
  }
  return { names, runArguments: words.slice(end + 1) };
}

function faultOf(bare: Ending, checked: Ending) {
  if (bare.exitCode !== 0) return `it does not work even without vkfd\n${bare.stdout}${bare.stderr}`;
  if (checked.stdout !== bare.stdout)
    return `it ends otherwise than without vkfd\n${createPatch("ending", bare.stdout, checked.stdout)}`;
  return checked.exitCode === 0 ? undefined : `vkfd run exits with ${checked.exitCode}`;
}

const { names, runArguments } = parseArguments(process.argv.slice(2));
const tree = await unpackTree("trixie", packages);
await execa("node", [cli, "build"], { cwd: root, stderr: "inherit" });

const shared = mkdtempSync(join(tmpdir(), "vkfd-programs-"));
const { guest, stop } = await offerGuest(shared, packages);
const places = {
  lavapipe: onHost(tree, "/usr/share/vulkan/icd.d/lvp_icd.json"),
  swiftShader: onHost(tree, swiftShaderManifest()),
  radv: onRadv(guest),
};

/** What the command leaves in its folder is kept. */
async function run(name: string, mode: string, prefix: string[]) {
  const { script, rig } = programs[name];
  const [folder, kept] = [join(shared, name, mode), built("programs", name, mode)];
  mkdirSync(folder, { recursive: true });
  const ending = await places[rig]([...prefix, "sh", join(root, "test/programs", script)], folder);
  rmSync(kept, { recursive: true, force: true });
  cpSync(folder, kept, { recursive: true, filter: (path) => !statSync(path).isSocket() });
  return ending;
}

try {
  const options = ["--layer", defaultLayer, "--require-sharing", "--report", "findings.jsonl", ...runArguments];
  for (const name of names) {
    console.log(`\n${name}`);
    const bare = await run(name, "bare", []);
    const checked = await run(name, "vkfd", [process.execPath, cli, "run", ...options, "--"]);
    const fault = faultOf(bare, checked);
    console.log(`${checked.stdout}${checked.stderr}${name}: ${fault ? `FAILED: ${fault}` : "passed"}`);
    if (fault) process.exitCode = 1;
  }
  console.log(`\nLogs and reports are in ${built("programs")}`);
} finally {
  await stop();
  rmSync(shared, { recursive: true });
}
