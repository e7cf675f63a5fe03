import { decodeXML } from "entities";
import { XMLParser } from "fast-xml-parser";
import { SyntaxValidator } from "fast-xml-validator";
import { InputError } from "../base/errors.js";
import { limits } from "./limits.js";

export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly content: readonly (Element | string)[];
}

/** fast-xml-parser's ordered form: `{ tag: [content], ":@": attributes }` or `{ "#text": text }`. */
type ParsedNode = Record<string, unknown>;

const parserOptions = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  maxNestedTags: limits.nesting,
} as const;

function toContent(node: ParsedNode): Element | string {
  const tag = Object.keys(node).find((key) => key !== ":@") ?? "";
  if (tag === "#text") return node[tag] as string;
  return {
    tag,
    attributes: (node[":@"] ?? {}) as Element["attributes"],
    content: (node[tag] as ParsedNode[]).map(toContent),
  };
}

function explain(error: Error & { line?: number }, text: string): string {
  if (/nested/i.test(error.message)) return `nests elements too deeply; the limit is ${limits.nesting}`;
  // The validator's own message for a cut file is a list of every open tag.
  if (!text.includes("</registry>")) return "is cut short, or is no registry: it lacks </registry>";
  const place = error.line === undefined ? "" : ` at line ${error.line}`;
  return `is not well-formed XML${place}: ${error.message.slice(0, 200)}`;
}

function parse(text: string): ParsedNode[] {
  if (/<!ENTITY\s/.test(text)) throw new InputError("declares XML entities; the limit is 0, as the registry has none");
  try {
    SyntaxValidator.validate(text);
    return new XMLParser(parserOptions).parse(text) as ParsedNode[];
  } catch (error) {
    throw error instanceof Error ? new InputError(explain(error, text)) : error;
  }
}

export function parseRegistryXml(text: string): Element {
  const [root] = children({ tag: "", attributes: {}, content: parse(text).map(toContent) }, "registry");
  if (!root) throw new InputError("has no <registry> element");
  return root;
}

export function listAttribute(element: Element, name: string): string[] {
  return element.attributes[name]?.split(",") ?? [];
}

/** Leaves out what is only for another API, such as Vulkan SC. */
function isChild(child: Element | string, tag: string): child is Element {
  if (typeof child === "string" || child.tag !== tag) return false;
  return child.attributes.api === undefined || listAttribute(child, "api").includes("vulkan");
}

export function children(parent: Element, tag: string): Element[] {
  return parent.content.filter((child) => isChild(child, tag));
}

export function textOf(element: Element): string {
  const parts = element.content.map((child) => {
    if (typeof child === "string") return decodeXML(child);
    return child.tag === "comment" ? "" : textOf(child);
  });
  return parts.join("");
}

/** Names go into C++ unquoted, so each is checked here, on its way in. */
export function identifier(text: string | undefined, what: string): string {
  if (text === undefined) throw new InputError(`${what} is missing`);
  if (!/^[A-Za-z_]\w*$/.test(text)) throw new InputError(`${what} is no C identifier: ${JSON.stringify(text)}`);
  return text;
}

export function childText(parent: Element, tag: string): string | undefined {
  const child = parent.content.find((each) => isChild(each, tag));
  return child && textOf(child).trim();
}

/** The registry gives a name as an attribute, as a child, or inside a prototype. */
export function nameOf(element: Element): string {
  const name = element.attributes.name ?? childText(children(element, "proto")[0] ?? element, "name");
  return identifier(name, `the name of a <${element.tag}>`);
}
