/** Fills the templates in the package's page/ folder, to make one file that needs nothing else. */
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import Handlebars from "handlebars";
import { printable } from "../../../generator/base/characters.js";
import { packageRoot, packageVersion } from "../../../generator/package/manifest.js";
import { readText } from "../../common/files.js";
import { safeJson } from "../safe-json.js";
import { pageView, type Run } from "./view.js";

const asset = (name: string): string => readText(join(packageRoot, "page", name));
const plotLibrary = (name: string): string => readText(createRequire(import.meta.url).resolve(`uplot/${name}`));

/** Handlebars escapes markup. This deals with the characters that would reorder or hide text. */
function withPrintableText(view: object): object {
  const visit = (_: string, value: unknown): unknown => (typeof value === "string" ? printable(value) : value);
  return JSON.parse(JSON.stringify(view, visit)) as object;
}

export function renderPage(run: Run): string {
  const engine = Handlebars.create();
  const compile = (name: string): Handlebars.TemplateDelegate =>
    engine.compile(asset(`${name}.hbs`), { strict: true, preventIndent: true });
  for (const name of ["finding", "payload", "diagram", "stack"]) engine.registerPartial(name, compile(`_${name}`));
  engine.registerHelper("json", safeJson);

  const hasPlot = run.traced?.plot !== undefined;
  const script = hasPlot
    ? [`/*\n${plotLibrary("LICENSE")}\n*/`, plotLibrary("dist/uPlot.iife.min.js"), asset("plot.js")].join("\n")
    : "";
  return compile("page.html")({
    ...withPrintableText(pageView(run)),
    version: packageVersion,
    style: (hasPlot ? plotLibrary("dist/uPlot.min.css") : "") + asset("page.css"),
    script,
    scriptDigest: createHash("sha256").update(script).digest("base64"),
  });
}
