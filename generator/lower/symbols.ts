/** Finds what a name in a rule stands for. */
import { type BindingElement, type CallExpression, Node, type PropertyAccessExpression, type Symbol } from "ts-morph";
import { type Field, fieldsOf, type Owner, typeNamed } from "../model/registry.js";
import { reachableFrom } from "../select/descent.js";
import type { Selection } from "../select/selection.js";
import type { RuleProgram } from "./program.js";

/** `whole.name`, or one name of `const { name } = whole`. */
export type Access = PropertyAccessExpression | BindingElement;

export type Member = { readonly name: string } & (
  { readonly kind: "field"; readonly field: Field } | { readonly kind: "fact" | "event" | "length" }
);

export class Symbols {
  readonly #owners: ReadonlyMap<string, Owner>;

  constructor(
    private readonly program: RuleProgram,
    private readonly selection: Selection,
  ) {
    const names = selection.visible.flatMap((owner) =>
      [owner.name, ...owner.aliases].map((name) => [name, owner] as const),
    );
    this.#owners = new Map(names);
  }

  owner(name: string): Owner | undefined {
    return this.#owners.get(name);
  }

  declarationOf(node: Node, symbol: Symbol | undefined = node.getSymbol()): Node {
    const [declaration] = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
    const isHidden =
      declaration && this.program.provenanceOf(declaration) === "internal" && !this.program.isBuiltIn(node);
    if (!declaration || isHidden) return this.program.fail(node, `${node.getText()} is not part of the rule language`);
    return declaration;
  }

  memberOf(node: Access): Member {
    const isBinding = Node.isBindingElement(node);
    const nameNode = (isBinding ? node.getPropertyNameNode() : undefined) ?? node.getNameNode();
    const name = nameNode.getText();
    const symbol = isBinding ? node.getParent().getType().getProperty(name) : nameNode.getSymbol();
    const declaration = this.declarationOf(nameNode, symbol);
    const parent = declaration.getParent();
    if (Node.isPropertySignature(declaration) && Node.isInterfaceDeclaration(parent)) {
      const provenance = this.program.provenanceOf(declaration);
      if (provenance === "standard") return { name, kind: "length" };
      if (this.program.events.includes(parent.getName())) return { name, kind: "event" };
      if (provenance === "facts" || provenance === "internal") return { name, kind: "fact" };
      const owner = provenance === "vulkan" ? this.owner(parent.getName()) : undefined;
      const field = owner && fieldsOf(owner).find((candidate) => candidate.name === name);
      if (field) return { name, kind: "field", field };
    }
    return this.program.fail(node, `${name} is no member of a Vulkan struct or of a fact`);
  }

  /** The names of the types that a command or struct holds, at any depth. Flags go by the name of their bits. */
  typesBelow(owner: Owner): Set<string> {
    const { registry } = this.selection;
    const fields = reachableFrom(registry, [owner]).flatMap(fieldsOf);
    return new Set(fields.map(({ type }) => typeNamed(registry, type, "flags")?.bits ?? type));
  }

  /** The struct that a call of `chained` or its like names. */
  chainedStruct(call: CallExpression): string {
    const [, name] = call.getArguments();
    const struct = Node.isStringLiteral(name) ? this.owner(name.getLiteralText()) : undefined;
    return struct?.name ?? this.program.fail(call, "name the struct with a string literal");
  }
}
