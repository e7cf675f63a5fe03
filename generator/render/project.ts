/** Turns an analysis into the files of a self-contained CMake project. */
import Handlebars from "handlebars";
import type { Analysis, PackageSources } from "../analysis/analysis.js";
import { sortedBy } from "../base/collections.js";
import { cppComment, cppString } from "../lower/cpp.js";
import { declareVulkan } from "../lower/declarations.js";
import { formatVersion } from "../model/registry.js";
import type { TextFile } from "../base/text-file.js";
import { checksView } from "./checks-view.js";
import { commandsView } from "./commands-view.js";
import { formatsView } from "./formats-view.js";
import { hooksView } from "./hooks-view.js";
import { newerApiView } from "./newer-api-view.js";
import { registryView } from "./registry-view.js";
import { settingsView } from "./settings-view.js";
import { wrapCpp } from "./wrap.js";

const options = { strict: true, noEscape: true };

const indent = (columns: number, text: string): string => text.replaceAll("\n", `\n${" ".repeat(columns)}`);

/** A template whose name starts with an underscore is a partial; any other makes the file that it is named after. */
function renderTemplates(templates: readonly TextFile[], view: object): TextFile[] {
  const engine = Handlebars.create();
  engine.registerHelper({
    string: cppString,
    comment: cppComment,
    indent,
    json: (columns: number, value: unknown) => indent(columns, JSON.stringify(value, undefined, 2)),
    join: (separator: string, items: readonly string[]) => items.join(separator),
  });
  const files = templates.flatMap(({ path, text }) => {
    const template = engine.compile(text, options);
    const partial = /^_(\w+)\.hbs$/.exec(path)?.[1];
    if (partial === undefined) return [{ path: path.replace(/\.hbs$/, ""), template }];
    engine.registerPartial(partial, template);
    return [];
  });
  return files.map(({ path, template }) => {
    const text = template(view);
    return { path, text: /\.(cpp|h)$/.test(path) ? wrapCpp(text) : text };
  });
}

export function renderProject(analysis: Analysis, sources: PackageSources): TextFile[] {
  const runtime = sources.runtime.map(({ path, text }) => ({ path: `runtime/${path}`, text }));
  const paths = [...sources.templates, ...runtime].map(({ path }) => path.replace(/\.hbs$/, ""));
  const view = {
    ...registryView(analysis),
    ...formatsView(analysis.selection.registry),
    ...commandsView(analysis),
    ...hooksView(analysis.selection),
    ...checksView(analysis),
    ...newerApiView(analysis.selection.registry),
    ...settingsView(),
    versionText: formatVersion(analysis.selection.registry.version),
    language: sources.language,
    vulkanDeclarations: declareVulkan(analysis.selection),
    events: analysis.events,
    factHeaders: sources.runtime.map(({ path }) => path).filter((path) => /^facts\/[^/]+\.h$/.test(path)),
    layerSources: paths.filter((path) => path.endsWith(".cpp") && !path.startsWith("runtime/preload/")),
  };
  return sortedBy([...renderTemplates(sources.templates, view), ...runtime], ({ path }) => path);
}
