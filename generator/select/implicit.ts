/** Derives implicit rules from the attributes in vk.xml. */
import {
  type Enum,
  type Field,
  fieldsOf,
  type Handle,
  isCommand,
  type Owner,
  type Requirement,
  type Struct,
  typeNamed,
} from "../model/registry.js";
import { descentsOf } from "./descent.js";
import { type ScopeUse, scopeUseOf } from "./scope-use.js";
import type { Selection } from "./selection.js";

export type Test =
  | { readonly kind: "sType"; readonly expected: string }
  | { readonly kind: "chain"; readonly struct: Struct }
  /** `count` names the field that lets the pointer be null by being zero. */
  | { readonly kind: "pointer"; readonly count?: string }
  | { readonly kind: "nonZero" }
  /** `parentApart`: a handle of another device has a VUID of its own. */
  | { readonly kind: "handle"; readonly type: Handle; readonly isTracked: boolean; readonly parentApart: boolean }
  | { readonly kind: "parent"; readonly type: Handle }
  | { readonly kind: "enum" | "flags"; readonly type: Enum }
  | ScopeUse;

export interface ImplicitCheck {
  readonly requirement: Requirement;
  readonly owner: Owner;
  readonly field: Field;
  readonly test: Test;
  /** What the test leaves out. */
  readonly gap?: string | undefined;
}

type Candidate = Pick<ImplicitCheck, "test" | "gap"> & { readonly suffix: string };

function pointerTests({ registry, inScope }: Selection, field: Field): Candidate[] {
  if (field.optional) return [];
  const type = registry.types.get(field.type);
  const needsNoCheck = field.isOutput || type?.kind === "number" || type?.kind === "opaque";
  const isPlainData = type?.kind === "struct" && type.sType === undefined && !type.members.some(isHandle);
  const isFollowed = needsNoCheck || isPlainData || (type?.kind === "struct" && inScope.has(type));
  const test: Test = field.shape.kind === "array" ? { kind: "pointer", count: field.shape.count } : { kind: "pointer" };
  return [{ suffix: "parameter", test, gap: isFollowed ? undefined : "Only a null pointer is found." }];

  function isHandle(member: Field): boolean {
    return registry.types.get(member.type)?.kind === "handle";
  }
}

function valueTests({ registry, runtime }: Selection, owner: Owner, field: Field): Candidate[] {
  const type = registry.types.get(field.type);
  switch (type?.kind) {
    case "handle": {
      const isTracked = runtime.trackedHandles.includes(type.name);
      const parentApart = registry.requirements.has(`VUID-${owner.name}-${field.name}-parent`);
      const gap = isTracked ? undefined : `Only VK_NULL_HANDLE is found: the layer does not track ${type.name}.`;
      const live: Candidate = { suffix: "parameter", test: { kind: "handle", type, isTracked, parentApart }, gap };
      if (!isTracked) return field.optional ? [] : [live];
      return [live, { suffix: "parent", test: { kind: "parent", type } }];
    }
    case "enum":
      return [{ suffix: "parameter", test: { kind: "enum", type } }];
    case "flags": {
      const bits = typeNamed(registry, type.bits, "enum");
      const valid: Candidate[] = bits ? [{ suffix: "parameter", test: { kind: "flags", type: bits } }] : [];
      return field.optional ? valid : [...valid, { suffix: "requiredbitmask", test: { kind: "nonZero" } }];
    }
    case "number": {
      const isCount = fieldsOf(owner).some(({ shape }) => shape.kind === "array" && shape.count === field.name);
      return isCount && !field.optional ? [{ suffix: "arraylength", test: { kind: "nonZero" } }] : [];
    }
    default:
      return [];
  }
}

/** Whether some call holds the struct in a field. One that only ever stands in a chain is known by its sType alone. */
export function isHeldDirectly({ registry, visible }: Selection, struct: Struct): boolean {
  return visible.some((owner) => descentsOf(registry, owner).some((way) => way.struct === struct && way.field));
}

function scopeUseTests({ registry, scope, scopeUsers }: Selection, owner: Owner, field: Field): Candidate[] {
  const test = scopeUsers.has(owner) ? scopeUseOf(registry, scope, owner, field) : undefined;
  if (!test) return [];
  if (test.kind === "scopeStructs") return [{ suffix: "pNext", test }];
  return [{ suffix: "parameter", test, gap: "Only a value whose extension is in scope and not enabled is found." }];
}

function testsOf(selection: Selection, owner: Owner, field: Field): Candidate[] {
  if (!isCommand(owner) && field.name === "pNext") {
    const isChecked = selection.inScope.has(owner) || selection.hosts.has(owner);
    return isChecked ? [{ suffix: "pNext", test: { kind: "chain", struct: owner } }] : [];
  }
  // Of a host, only the chain is checked: that is where a struct in scope with a wrong sType shows.
  if (!selection.inScope.has(owner) || field.noAutoValidity) return [];
  if (!isCommand(owner) && field.name === "sType" && owner.sType !== undefined) {
    return isHeldDirectly(selection, owner)
      ? [{ suffix: "sType", test: { kind: "sType", expected: owner.sType } }]
      : [];
  }
  if (field.shape.kind === "value") return valueTests(selection, owner, field);
  return field.shape.kind === "other" && !field.shape.isPointer ? [] : pointerTests(selection, field);
}

/** A test is kept only if the registry has a VUID for it, so each build reports the ids of its own registry. */
export function deriveImplicitChecks(selection: Selection): ImplicitCheck[] {
  const { registry, visible } = selection;
  return visible.flatMap((owner) =>
    fieldsOf(owner).flatMap((field) =>
      [...testsOf(selection, owner, field), ...scopeUseTests(selection, owner, field)].flatMap(
        ({ suffix, test, gap }) => {
          const requirement = registry.requirements.get(`VUID-${owner.name}-${field.name}-${suffix}`);
          return requirement ? [{ requirement, owner, field, test, gap }] : [];
        },
      ),
    ),
  );
}
