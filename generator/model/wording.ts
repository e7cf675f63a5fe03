import { createHash } from "node:crypto";
import { decodeHTML } from "entities";
import type { Requirement } from "./registry.js";

export function sentenceOf({ html }: Requirement): string {
  return decodeHTML(html.replace(/<\/?[a-z][^<>]*>/gi, ""))
    .replace(/\s+/g, " ")
    .trim();
}

/** Identifies a wording. Markup, spacing and letter case change between releases without changing the meaning. */
export function fingerprintOf(requirement: Requirement): string {
  const words = sentenceOf(requirement).toLowerCase().replaceAll(" ", "");
  return createHash("sha256").update(words).digest("hex").slice(0, 8);
}

export function linkTo({ owner, vuid }: Requirement): string {
  const [page, anchor] = [encodeURIComponent(owner), encodeURIComponent(vuid)];
  return `https://docs.vulkan.org/refpages/latest/refpages/source/${page}.html#${anchor}`;
}
