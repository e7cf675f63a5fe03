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

export function readPackageSources(): PackageSources {
  const declarations = (name: string): string => readText(join(packageRoot, "registry/language", `${name}.d.ts`));
  return {
    language: { core: declarations("core"), facts: declarations("facts"), internal: declarations("internal") },
    rules: readFolder("registry/rules", "registry/rules/"),
    templates: readFolder("templates"),
    runtime: readFolder("layer-cpp"),
  };
}
