// Imports run one way. A folder may import from itself and from those before it.
const floors = [
  "registry/",
  "generator/base/",
  "generator/model/",
  "generator/read/",
  "generator/select/",
  "generator/lower/",
  "generator/analysis/",
  "generator/render/",
  "generator/package/",
  "generator/index.ts",
  "cli/",
  "scripts/",
  "test/",
];

const anyOf = (paths) => `^(${paths.join("|")})`;

export default {
  forbidden: [
    { name: "runs-in-a-circle", severity: "error", from: {}, to: { circular: true } },
    { name: "leads-nowhere", severity: "error", from: {}, to: { path: "^\\.", couldNotResolve: true } },
    {
      name: "stands-on-no-floor",
      severity: "error",
      from: {},
      to: { path: "^generator/", pathNot: anyOf(floors) },
    },
    ...floors.slice(0, -1).map((floor, index) => ({
      name: "runs-up",
      severity: "error",
      from: { path: `^${floor}` },
      to: { path: anyOf(floors.slice(index + 1)) },
    })),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
