/** Finds what a name in a rule stands for. */
import type { CallExpression, PropertyAccessExpression } from "ts-morph";
import { type Field, fieldsOf, type Owner } from "../model/registry.js";
import type { Selection } from "../select/selection.js";
import type { RuleProgram } from "./program.js";
import { Node } from "./ts-morph.js";

export type Member = { readonly kind: "field"; readonly field: Field } | { readonly kind: "fact" | "event" | "length" };

export class Symbols {
  readonly #owners: ReadonlyMap<string, Owner>;

  constructor(
    private readonly program: RuleProgram,
    selection: Selection,
  ) {
    const names = selection.visible.flatMap((owner) =>
      [owner.name, ...owner.aliases].map((name) => [name, owner] as const),
    );
    this.#owners = new Map(names);
  }

  owner(name: string): Owner | undefined {
    return this.#owners.get(name);
  }

  declarationOf(node: Node): Node {
    const symbol = node.getSymbol();
    const [declaration] = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
    const isHidden =
      declaration && this.program.provenanceOf(declaration) === "internal" && !this.program.isBuiltIn(node);
    if (!declaration || isHidden) return this.program.fail(node, `${node.getText()} is not part of the rule language`);
    return declaration;
  }

  memberOf(node: PropertyAccessExpression): Member {
    const declaration = this.declarationOf(node.getNameNode());
    const parent = declaration.getParent();
    if (Node.isPropertySignature(declaration) && Node.isInterfaceDeclaration(parent)) {
      const provenance = this.program.provenanceOf(declaration);
      if (provenance === "standard") return { kind: "length" };
      if (this.program.events.includes(parent.getName())) return { kind: "event" };
      if (provenance === "facts" || provenance === "internal") return { kind: "fact" };
      const owner = provenance === "vulkan" ? this.owner(parent.getName()) : undefined;
      const field = owner && fieldsOf(owner).find(({ name }) => name === node.getName());
      if (field) return { kind: "field", field };
    }
    return this.program.fail(node, `${node.getName()} is no member of a Vulkan struct or of a fact`);
  }

  /** The struct that a call of `chained` or its like names. */
  chainedStruct(call: CallExpression): string {
    const [, name] = call.getArguments();
    const struct = Node.isStringLiteral(name) ? this.owner(name.getLiteralText()) : undefined;
    return struct?.name ?? this.program.fail(call, "name the struct with a string literal");
  }
}
