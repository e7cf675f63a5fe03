/** Lowers implicit checks to the same form as explicit rules. */
import { type Check, type Cover, messageFor } from "./check.js";
import { cppString } from "./cpp.js";
import {
  type Condition,
  type Enum,
  type Enumerant,
  type Handle,
  isCommand,
  maskOf,
  type Registry,
  type Struct,
  typeNamed,
} from "../model/registry.js";
import { isAlways } from "../read/condition.js";
import { type ImplicitCheck, isHeldDirectly } from "../select/implicit.js";
import type { Selection } from "../select/selection.js";
import { stepInto } from "./field-path.js";
import type { TextBuilder, Value } from "./message-text.js";

/** One way to break an implicit rule. */
interface Fault {
  readonly broken: string;
  readonly found: readonly (string | Value)[];
  readonly fix: string;
  /** The field has no usable value, so explicit rules could only repeat this fault in other words. */
  readonly gates?: true;
}

const asText = (cpp: string): Value => ({ cpp, type: { kind: "string" } });

function conditionCpp(condition: Condition): string {
  switch (condition.kind) {
    case "extension":
      return `call.enables(${cppString(condition.name)})`;
    case "version":
      return `call.apiVersion() >= VK_MAKE_API_VERSION(0, ${condition.major}, ${condition.minor}, 0)`;
    case "not":
      return `!(${conditionCpp(condition.operand)})`;
    default:
      return `(${condition.operands.map(conditionCpp).join(condition.kind === "all" ? " && " : " || ") || "true"})`;
  }
}

function conditionText(condition: Condition, nested = false): string {
  switch (condition.kind) {
    case "extension":
      return condition.name;
    case "version":
      return `Vulkan ${condition.major}.${condition.minor}`;
    case "not":
      return `not ${conditionText(condition.operand, true)}`;
    default: {
      const operands = new Set(condition.operands.map((operand) => conditionText(operand, true)));
      const text = [...operands].join(condition.kind === "all" ? " and " : " or ");
      return nested && operands.size > 1 ? `(${text})` : text;
    }
  }
}

/** `isUsed` is C++, and `use` says the same in words. */
function notEnabled(needs: Condition, isUsed: string, use: string): Fault {
  return {
    broken: `${isUsed} && !(${conditionCpp(needs)}) && !call.mayUseUnknownApi()`,
    found: [`${use}, which needs ${conditionText(needs)}`],
    fix: `Enable ${conditionText(needs)} when creating the device.`,
  };
}

function valueNotEnabled({ name, value: number, needs }: Enumerant, isFlags: boolean, value: string): Fault {
  return isFlags
    ? notEnabled(needs, `has(${value}, ${number}u)`, `has ${name}`)
    : notEnabled(needs, `exact(${value}) == ${number}`, `is ${name}`);
}

/** Values are numbers here, so that the checks follow the registry and not the headers. */
function valueFaults({ field, test }: ImplicitCheck, type: Enum, value: string): Fault[] {
  const isFlags = test.kind === "flags";
  const shown: Value = { cpp: value, type: { kind: "enum", name: type.name } };
  const usable = type.enumerants.filter((enumerant) => isFlags || !type.isBits || isOneBit(enumerant.value));
  const given = field.optional && !isFlags ? `${value} != 0 && ` : "";
  const isKnown = type.isBits
    ? `has(${maskOf(usable)}u, ${value})`
    : `contains(std::array{${usable.map((enumerant) => enumerant.value).join(", ")}}, ${value})`;

  const notOneBit: Fault = {
    broken: `${given}!isOneBit(${value})`,
    found: ["is ", shown, `, which is not exactly one bit of ${type.name}`],
    fix: `Set ${field.name} to a single ${type.name} value.`,
    gates: true,
  };
  const isOneBitFirst = type.isBits && !isFlags ? `isOneBit(${value}) && ` : given;
  const undefinedValue: Fault = {
    broken: `${isOneBitFirst}!${isKnown} && !call.mayUseUnknownApi()`,
    found: ["is ", shown, isFlags ? `, with bits that ${type.name} does not have` : `, which is no ${type.name} value`],
    fix: `Use only ${type.name} values, and check that ${field.name} is initialized.`,
    gates: true,
  };
  const optional = usable.filter(({ needs }) => !isAlways(needs)).map((each) => valueNotEnabled(each, isFlags, value));
  return [...(type.isBits && !isFlags ? [notOneBit] : []), undefinedValue, ...optional];
}

function isOneBit(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

function foreignHandle(text: TextBuilder, type: Handle, value: string): Fault {
  return {
    broken: `eval.read(facts::liveness(call, ${text.object(type.name, value)})) == Liveness::otherDevice`,
    found: [{ cpp: value, type: { kind: "handle", name: type.name } }, " belongs to another VkDevice"],
    fix: "Make the call on the device that the object was made from.",
    gates: true,
  };
}

function deadHandle(text: TextBuilder, type: Handle, value: string): Fault {
  return {
    broken: `eval.read(facts::liveness(call, ${text.object(type.name, value)})) == Liveness::dead`,
    found: [{ cpp: value, type: { kind: "handle", name: type.name } }, " has been destroyed, or was never made"],
    fix: `Pass a ${type.name} that is still alive.`,
    gates: true,
  };
}

function strayInChain(registry: Registry, struct: Struct, value: string): Fault {
  const allowed = struct.extendedBy.flatMap((name) => typeNamed(registry, name, "struct")?.sType ?? []);
  const sTypes = typeNamed(registry, "VkStructureType", "enum")?.enumerants ?? [];
  const numbers = sTypes.filter(({ name }) => allowed.includes(name)).map((sType) => sType.value);
  const stray = `eval.read(facts::strayStruct(call, ${value}, {${numbers.join(", ")}}))`;
  return {
    broken: `!${stray}.empty()`,
    found: ["includes a ", asText(stray), `, which does not extend ${struct.name}`],
    fix: allowed.length > 0 ? "Take the struct out of this chain, or correct its sType." : "Set pNext to NULL.",
  };
}

function faultsOf(registry: Registry, text: TextBuilder, check: ImplicitCheck): Fault[] {
  const { field, test } = check;
  const value = `subject.${field.name}`;
  switch (test.kind) {
    case "sType": {
      const found = ["is ", { cpp: value, type: { kind: "enum", name: field.type } } as const];
      return [{ broken: `${value} != ${test.expected}`, found, fix: `Set sType to ${test.expected}.` }];
    }
    case "chain":
      return [strayInChain(registry, test.struct, value)];
    case "pointer": {
      const broken = `${value} == nullptr${test.count === undefined ? "" : ` && subject.${test.count} != 0`}`;
      return [{ broken, found: ["is NULL"], fix: `Point ${field.name} at valid memory.`, gates: true }];
    }
    case "nonZero":
      return [
        { broken: `${value} == 0`, found: ["is 0"], fix: `Give ${field.name} a value other than 0.`, gates: true },
      ];
    case "handle": {
      const fix = `Pass a ${test.type.name} that is still alive.`;
      const isNull: Fault = { broken: `${value} == VK_NULL_HANDLE`, found: ["is VK_NULL_HANDLE"], fix, gates: true };
      const canBeForeign = test.isTracked && !test.parentApart && !isDispatcher(check);
      return [
        ...(field.optional ? [] : [isNull]),
        ...(test.isTracked ? [deadHandle(text, test.type, value)] : []),
        ...(canBeForeign ? [foreignHandle(text, test.type, value)] : []),
      ];
    }
    case "parent":
      return [foreignHandle(text, test.type, value)];
    case "enum":
    case "flags":
      return valueFaults(check, test.type, value);
    case "scopeValues":
      return test.values.map((each) => valueNotEnabled(each, test.isFlags, value));
    case "scopeStructs":
      return test.structs.map(({ name, needs }) =>
        notEnabled(needs, `chains<${name}>(eval, ${value})`, `includes a ${name}`),
      );
  }
}

function stageOf({ test }: ImplicitCheck, gates: Fault["gates"]): Check["stage"] {
  if (test.kind === "scopeValues" || test.kind === "scopeStructs") return "extension";
  return gates ? "gate" : "implicit";
}

function isDispatcher({ owner, field }: ImplicitCheck): boolean {
  return isCommand(owner) && owner.params[0] === field;
}

export function lowerImplicit(registry: Registry, implicit: readonly ImplicitCheck[], text: TextBuilder): Check[] {
  return implicit.flatMap((check) =>
    faultsOf(registry, text, check).map(({ broken, found, fix, gates }) => ({
      message: messageFor(check.requirement),
      target: check.owner.name,
      stage: stageOf(check, gates),
      lambdas: [],
      broken,
      field: stepInto("at", check.field),
      found: found.length === 1 && typeof found[0] === "string" ? cppString(found[0]) : text.build(found),
      fix,
      gap: check.gap,
      source: {
        ids: [],
        place: "vk.xml",
        shortPlace: "vk.xml",
        summary: `derived from the attributes of ${check.field.declaration}`,
      },
    })),
  );
}

/** A struct that only ever stands in a chain cannot be seen with a wrong sType: it would be another struct. */
export function chainCovers(selection: Selection): Cover[] {
  return [...selection.inScope].flatMap((struct) => {
    if (isCommand(struct) || isHeldDirectly(selection, struct)) return [];
    const hosts = [...selection.hosts].filter(({ extendedBy }) => extendedBy.includes(struct.name));
    return {
      vuid: `VUID-${struct.name}-sType-sType`,
      by: hosts.map(({ name }) => `VUID-${name}-pNext-pNext`),
      note: "A chained struct is known only by its sType, so with another one it is a stray struct in the chain.",
    };
  });
}
