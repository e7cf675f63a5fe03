// Joins the command and its static imports into one CommonJS file. Node takes longer to load them as separate ES
// modules than to start. Dynamic imports stay where tsc put them.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

const folder = resolve("dist/cli");

const leaveDynamicImports = {
  name: "leave dynamic imports",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === "dynamic-import" ? { path: `./${relative(folder, resolve(resolveDir, path))}`, external: true } : null,
    );
  },
};

// The bundle knows where in the package it is, and need not load Node's resolver to ask.
const locatePackage = {
  name: "locate the package",
  setup({ onLoad }) {
    onLoad({ filter: /generator\/package\/manifest\.js$/ }, () => ({
      contents: `export const packageRoot = require("node:path").join(__dirname, "../..");
        export const packageVersion = ${JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version)};`,
    }));
  },
};

await build({
  entryPoints: [resolve(folder, "program.js")],
  outfile: resolve(folder, "program.cjs"),
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  // Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  footer: { js: `/* This file includes commander.\n\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/` },
  plugins: [leaveDynamicImports, locatePackage],
  logLevel: "warning",
});
