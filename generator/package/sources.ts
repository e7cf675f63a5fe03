import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { PackageSources } from "../analysis/analysis.js";
import { decodeText } from "../base/characters.js";
import type { TextFile } from "../base/text-file.js";
import { packageRoot } from "./manifest.js";

const readText = (path: string): string => decodeText(readFileSync(path), path);

/** The files below one of the package's folders, relative to it and in a fixed order. */
export function listPackageFolder(folder: string): string[] {
  const root = join(packageRoot, folder);
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(ts|js|hbs|h|cpp|txt)$/.test(path) && statSync(join(root, path)).isFile())
    .sort();
}

function readFolder(folder: string, prefix = ""): TextFile[] {
  return listPackageFolder(folder).map((path) => ({
    path: prefix + path,
    text: readText(join(packageRoot, folder, path)),
  }));
}

/** Each feature can bring a file of declarations: beside core.d.ts if they are public, else in internal/. */
function readLanguage(): PackageSources["language"] {
  const files = readFolder("registry/language");
  const partOf = (path: string): string => /^(core|internal)(\.d\.ts$|\/)/.exec(path)?.[1] ?? "facts";
  const joined = (part: string): string =>
    files.flatMap(({ path, text }) => (partOf(path) === part ? text : [])).join("\n");
  return { core: joined("core"), facts: joined("facts"), internal: joined("internal") };
}

export function readPackageSources(): PackageSources {
  return {
    language: readLanguage(),
    rules: readFolder("registry/rules", "registry/rules/"),
    templates: readFolder("templates"),
    runtime: readFolder("layer-cpp"),
  };
}
