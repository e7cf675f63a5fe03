// Joins the command and its static imports into one CommonJS file. Node takes longer to load them as separate ES
// modules than to start. Dynamic imports and packages stay where tsc and npm put them.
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

await build({
  entryPoints: [resolve(folder, "program.js")],
  outfile: resolve(folder, "program.cjs"),
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  packages: "external",
  define: { "import.meta.url": "__filename" },
  plugins: [leaveDynamicImports],
  logLevel: "warning",
});
