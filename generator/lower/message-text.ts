/** Builds the C++ for a message, in which each value prints by its type. */
import { cppString } from "./cpp.js";
import { type Registry, typeNamed } from "../model/registry.js";
import type { ValueType } from "./value-type.js";

export interface Value {
  readonly cpp: string;
  readonly type: ValueType;
}

export class TextBuilder {
  /** The enums whose names some message needs. */
  readonly printedEnums = new Set<string>();

  constructor(private readonly registry: Registry) {}

  build(parts: readonly (string | Value)[]): string {
    const steps = parts
      .filter((part) => part !== "")
      .map((part) => `.add(${typeof part === "string" ? cppString(part) : this.#printable(part)})`);
    return `Text(eval)${steps.join("")}.str()`;
  }

  canPrint(type: ValueType): boolean {
    if (type.kind === "list") return type.element.kind === "number";
    return "name" in type ? type.name !== "" : type.kind !== "object";
  }

  object(handleType: string, cpp: string): string {
    return `object(${typeNamed(this.registry, handleType, "handle")?.objectType ?? "VK_OBJECT_TYPE_UNKNOWN"}, ${cpp})`;
  }

  #printable({ cpp, type }: Value): string {
    if (type.kind === "handle") return this.object(type.name, cpp);
    if (type.kind !== "enum" && type.kind !== "flags") return cpp;
    this.printedEnums.add(type.name);
    const isBits = typeNamed(this.registry, type.name, "enum")?.isBits;
    return `${isBits ? "flagNames" : "enumName"}(${cpp}, names::${type.name})`;
  }
}
