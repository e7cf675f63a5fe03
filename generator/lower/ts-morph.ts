/** ts-morph by way of `require`. An `import` first scans all of it for exports, which takes a tenth of a run. */
import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

export const { Node, Project, SyntaxKind, VariableDeclarationKind, ts } = createRequire(import.meta.url)(
  "ts-morph",
) as typeof TsMorph;
export type Node = TsMorph.Node;
