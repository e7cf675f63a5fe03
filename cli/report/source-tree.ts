/** Finds the user's own code in a call stack. */
import { realpathSync, statSync } from "node:fs";
import { isAbsolute, join, normalize, relative, resolve } from "node:path";
import { InputError } from "../../generator/base/errors.js";
import { noneIfUnreadable, readText, withFile } from "../common/files.js";
import type { Frame } from "./frames.js";

export interface SourcePlace {
  /** Relative to the root. */
  readonly path: string;
  readonly line: number;
  readonly function: string;
}

const projectFiles = [
  "CMakeLists.txt",
  "meson.build",
  "Cargo.toml",
  "BUILD.gn",
  "BUILD.bazel",
  "Makefile",
  "README.md",
];

/** Headers of the system, and the sources of packages whose debug information is installed. */
const systemFile = /^\/usr\/(local\/)?(include|lib|src\/debug)\/|^\/rustc\//;

function remembered<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}

export class SourceTree {
  /** As given, and with links resolved: a compiler may have recorded either. */
  readonly #roots: readonly [string, string];

  constructor(root: string) {
    this.#roots = [resolve(root), withFile(root, "use it as the source root", () => realpathSync(root))];
    if (!statSync(root).isDirectory()) throw new InputError(`${root}: the source root must be a folder`);
  }

  /** The innermost frame of the first stack that has any in the tree. */
  locate(stacks: readonly (readonly Frame[])[]): SourcePlace | undefined {
    for (const frames of stacks) {
      for (const pathOf of [this.#pathIfBuiltHere, this.#pathIfBuiltElsewhere]) {
        for (const { file, line, function: name } of frames) {
          const path = pathOf(file);
          if (path !== undefined) return { path, line, function: name };
        }
      }
    }
    return undefined;
  }

  /** Where to show a finding that has no line in the tree. */
  get projectFile(): string {
    return projectFiles.find(this.#has) ?? "README.md";
  }

  textAt({ path, line }: SourcePlace): string {
    return this.#linesOf(path)[line - 1]?.trim() ?? "";
  }

  readonly #has = remembered(
    (path) => noneIfUnreadable(() => [statSync(join(this.#roots[0], path))])[0]?.isFile() === true,
  );

  readonly #linesOf = remembered((path) => noneIfUnreadable(() => readText(join(this.#roots[0], path)).split("\n")));

  readonly #pathIfBuiltHere = remembered((file) => {
    const paths = isAbsolute(file) ? this.#roots.map((root) => relative(root, file)) : [];
    return paths.find((path) => !path.startsWith("../") && this.#has(path));
  });

  /** The longest end of the path that names a file here. */
  readonly #pathIfBuiltElsewhere = remembered((file) => {
    if (systemFile.test(file)) return undefined;
    const parts = normalize(file)
      .split("/")
      .filter((part) => part !== "" && part !== "..");
    return parts.map((_, start) => parts.slice(start).join("/")).find(this.#has);
  });
}
