import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { unpack } from "../rigs/debian.js";
import { cli, root } from "../support/paths.js";
import { bestOf, ratio } from "./measure.js";

async function timeNode(...args: string[]) {
  return (await execa("taskset", ["--cpu-list", "0", "node", ...args], { cwd: root })).durationMs;
}

/** Nine more copies of everything, under other names. */
function writeTenfold(from: string, to: string) {
  const renamed = (text: string, copy: number) => text.replace(/\b(Vk|vk|VK_|PFN_vk)(?=[A-Z])/g, `$1COPY${copy}`);
  const copies = (text: string) => Array.from({ length: 9 }, (_, copy) => renamed(text, copy));
  const xml = readFileSync(join(from, "vk.xml"), "utf8");
  const body = xml.slice(xml.indexOf("<registry>") + 10, xml.lastIndexOf("</registry>"));
  writeFileSync(
    join(to, "vk.xml"),
    xml.replace("</registry>", () => `${copies(body).join("")}</registry>`),
  );
  const json = JSON.parse(readFileSync(join(from, "validusage.json"), "utf8"));
  Object.assign(json.validation, ...copies(JSON.stringify(json.validation)).map((text) => JSON.parse(text)));
  writeFileSync(join(to, "validusage.json"), JSON.stringify(json, undefined, 2));
}

export async function measureGenerator(rounds: number) {
  const newest = join(await unpack("sid", "libvulkan-dev"), "usr/share/vulkan/registry");
  const scratch = mkdtempSync(join(tmpdir(), "vkfd-bench-"));
  const generate = (registry: string) => () =>
    timeNode(cli, "generate", "--registry", registry, "--out", mkdtempSync(join(scratch, "out-")));
  try {
    const [generating] = await bestOf(rounds, [generate(newest)]);
    writeTenfold(newest, scratch);
    const [tenfold] = await bestOf(1, [generate(scratch)]);
    console.log(
      `| \`vkfd generate\` on a registry ten times the size | The newest registry (${(generating / 1000).toFixed(2)} s) | ${ratio(tenfold, generating)} |`,
    );
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
