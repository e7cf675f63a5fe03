import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { registryFolder } from "../../cli/build/inputs.js";
import { built } from "./paths.js";
import { vkfd } from "./run.js";

const builds = new Map<string, Promise<string>>();

/** Builds another layer than the default one, once for each name. */
export function buildLayer(name: string, args: string[], env: Record<string, string> = {}) {
  async function build() {
    const { exitCode, stderr } = await vkfd(["build", "--out", built(name), ...args], { env });
    expect(exitCode, stderr).toBe(0);
    return built(name, "layer");
  }
  if (!builds.has(name)) builds.set(name, build());
  return builds.get(name) as Promise<string>;
}

export function systemRegistry() {
  const read = (name: string) => readFileSync(join(registryFolder({}), name), "utf8");
  return { "vk.xml": read("vk.xml"), "validusage.json": read("validusage.json") };
}

/** Like `replace`, but fails if there was nothing to replace. */
export function edit(text: string, from: string | RegExp, to: string) {
  const edited = text.replace(from, to);
  expect(edited === text, `nothing matches ${from}`).toBe(false);
  return edited;
}

/** Changes the rules of one command or struct in validusage.json. */
export function editRules(json: string, owner: string, change: (rules: { vuid: string; text: string }[]) => object[]) {
  const parsed = JSON.parse(json);
  parsed.validation[owner] = { core: change(Object.values(parsed.validation[owner]).flat() as never) };
  return JSON.stringify(parsed);
}

/** Whatever could end a C++ string or comment, a JSON string, an XML attribute or a line on a terminal. */
export const hostileText = 'a"b\\c */ %n%s ??/ ??) <i>&amp;</i> ]]> {{x}} é 漢 😀 \\';
