/** Where commands and structs outside the scope can hold a value or struct that only an extension in scope allows. */
import {
  type Condition,
  type Enumerant,
  type Field,
  isCommand,
  type Owner,
  type Registry,
  type Struct,
  typeNamed,
} from "../model/registry.js";
import { reasonToSetAside } from "./shared-objects.js";

function namesAny(condition: Condition, extensions: readonly string[]): boolean {
  if (condition.kind === "extension") return extensions.includes(condition.name);
  return "operands" in condition && condition.operands.some((operand) => namesAny(operand, extensions));
}

export type ScopeUse =
  | { readonly kind: "scopeValues"; readonly values: readonly Enumerant[]; readonly isFlags: boolean }
  | { readonly kind: "scopeStructs"; readonly structs: readonly Struct[] };

export function scopeUseOf(
  registry: Registry,
  scope: readonly string[],
  owner: Owner,
  field: Field,
): ScopeUse | undefined {
  if (reasonToSetAside(owner.name) !== undefined) return undefined;
  const isOfScope = ({ needs, portable }: Enumerant | Struct): boolean => portable && namesAny(needs, scope);
  if (!isCommand(owner) && field.name === "pNext") {
    const structs = owner.extendedBy.flatMap((name) => typeNamed(registry, name, "struct") ?? []).filter(isOfScope);
    return structs.length > 0 ? { kind: "scopeStructs", structs } : undefined;
  }
  // Without the member's implicit VUID, nothing says that its value is even read.
  if (field.shape.kind !== "value" || !registry.requirements.has(`VUID-${owner.name}-${field.name}-parameter`)) {
    return undefined;
  }
  const bits = typeNamed(registry, field.type, "flags")?.bits;
  const values = typeNamed(registry, bits ?? field.type, "enum")?.enumerants.filter(isOfScope) ?? [];
  return values.length > 0 ? { kind: "scopeValues", values, isFlags: bits !== undefined } : undefined;
}
