/** Reads `<feature>` and `<extension>`: which of the registry's definitions are part of Vulkan, and on what terms. */
import type { Condition, Extension } from "../model/registry.js";
import { always, combine, conditionNamed, parseCondition } from "./condition.js";
import { children, type Element, listAttribute, nameOf } from "./xml.js";

/** One `<require>` block. */
export interface Provision {
  readonly block: Element;
  readonly needs: Condition;
  readonly portable: boolean;
  readonly extensionNumber: string | undefined;
}

function supportedExtensions(root: Element): Element[] {
  return children(root, "extensions")
    .flatMap((group) => children(group, "extension"))
    .filter((extension) => listAttribute(extension, "supported").includes("vulkan"));
}

/** Before 1.3.241 a block had `feature` and `extension` attributes in place of `depends`. */
function blockCondition({ attributes }: Element): Condition {
  const expressions = [attributes.depends, attributes.feature, attributes.extension];
  return combine(
    "all",
    expressions.map((expression) => (expression === undefined ? always : parseCondition(expression))),
  );
}

export function readProvisions(root: Element): Provision[] {
  return [...children(root, "feature"), ...supportedExtensions(root)].flatMap((provider) =>
    children(provider, "require").map((block) => ({
      block,
      needs: combine("all", [conditionNamed(nameOf(provider)), blockCondition(block)]),
      portable: provider.attributes.platform === undefined,
      extensionNumber: provider.tag === "extension" ? provider.attributes.number : undefined,
    })),
  );
}

export interface Provided {
  /** Whether any version or extension provides it portably. */
  readonly portable: boolean;
  readonly needs: Condition;
}

/** The types or commands that some version or extension provides. */
export function providedNames(
  provisions: readonly Provision[],
  tag: "type" | "command",
  canonical: (name: string) => string,
): Map<string, Provided> {
  const names = new Map<string, Provided>();
  for (const { block, portable, needs } of provisions) {
    for (const element of children(block, tag)) {
      const name = canonical(element.attributes.name ?? "");
      const before = names.get(name) ?? { portable, needs: combine("any", []) };
      names.set(name, { portable: portable || before.portable, needs: combine("any", [before.needs, needs]) });
    }
  }
  return names;
}

export function readExtensions(root: Element, canonical: (name: string) => string): Map<string, Extension> {
  const extensions = supportedExtensions(root).map((element): Extension => {
    const named = (tag: string): string[] =>
      children(element, "require")
        .flatMap((block) => children(block, tag))
        .map((child) => canonical(child.attributes.name ?? ""));
    return {
      name: nameOf(element),
      level: element.attributes.type === "instance" ? "instance" : "device",
      types: named("type"),
      commands: named("command"),
    };
  });
  return new Map(extensions.map((extension) => [extension.name, extension]));
}
