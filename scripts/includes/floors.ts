/** Finds the includes of the runtime that run up or in a circle. */

/** From the bottom. A file may include what is on its own floor or below. */
const floors = [["base"], ["os"], ["report", "settings"], ["model"], ["checking"], ["facts"], ["hooks"], ["entry"]];

/** They declare what runs rules and hooks. Any other generated header stands as high as what it includes. */
const generatedForHooks = ["generated/checks.h", "generated/hooks.h"];

/** The preload library lives in processes that never load the layer. */
const preloadMayInclude = ["os/observer.h"];

type Graph = ReadonlyMap<string, readonly string[]>;

const folderOf = (path: string): string => path.split("/")[0] ?? "";

function includesOf(text: string, isOurs: (path: string) => boolean): string[] {
  return [...text.matchAll(/^\s*#\s*include\s*([<"])([^">{]+)[">]/gm)].flatMap(([, opening, path = ""]) =>
    opening === '"' || isOurs(path) ? path : [],
  );
}

function circlesIn(graph: Graph): string[] {
  const finished = new Set<string>();
  function visit(node: string, trail: readonly string[]): string[] {
    if (trail.includes(node)) return [`a circle: ${[...trail.slice(trail.indexOf(node)), node].join(" -> ")}`];
    if (finished.has(node)) return [];
    const circles = [...new Set(graph.get(node))].flatMap((next) => visit(next, [...trail, node]));
    finished.add(node);
    return circles;
  }
  return [...graph.keys()].flatMap((node) => visit(node, []));
}

/** -1 for a folder that is no floor. */
function floorOf(graph: Graph, path: string, trail: readonly string[] = []): number {
  const folder = generatedForHooks.includes(path) ? "hooks" : folderOf(path);
  if (folder !== "generated") return floors.findIndex((floor) => floor.includes(folder));
  const included = (graph.get(path) ?? []).filter((next) => !trail.includes(next));
  return Math.max(0, ...included.map((next) => floorOf(graph, next, [...trail, path])));
}

function faultOf(graph: Graph, from: string, to: string): string | undefined {
  if (!graph.has(to)) return "names no file; give its path from layer-cpp/";
  if (folderOf(from) === "generated") return undefined;
  if (folderOf(from) === "preload") {
    return folderOf(to) === "preload" || preloadMayInclude.includes(to)
      ? undefined
      : "is out of the preload library's reach";
  }
  if (floorOf(graph, from) < 0 || floorOf(graph, to) < 0) return "has an end that stands on no floor";
  return floorOf(graph, to) > floorOf(graph, from) ? "runs up" : undefined;
}

/** Folders that share a floor must not include each other. */
function foldersOnOneFloor(graph: Graph): Graph {
  const includedFrom = (folder: string): string[] =>
    [...graph].flatMap(([from, includes]) => (folderOf(from) === folder ? includes.map(folderOf) : []));
  return new Map(
    floors.flatMap((floor) =>
      floor.map(
        (folder) => [folder, includedFrom(folder).filter((to) => to !== folder && floor.includes(to))] as const,
      ),
    ),
  );
}

/** `files` has the text of each source, by the path that an include gives. */
export function faultyIncludes(files: ReadonlyMap<string, string>): string[] {
  const graph = new Map([...files].map(([path, text]) => [path, includesOf(text, (other) => files.has(other))]));
  const faults = [...graph].flatMap(([from, includes]) =>
    includes.flatMap((to) => {
      const fault = faultOf(graph, from, to);
      return fault === undefined ? [] : `${from}: the include of ${to} ${fault}`;
    }),
  );
  return [...faults, ...circlesIn(graph), ...circlesIn(foldersOnOneFloor(graph))];
}
