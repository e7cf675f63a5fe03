/** The registry as plain data. Aliases are resolved: every name in here is canonical unless it stands in `aliases`. */
import type { Format } from "./format.js";

export interface Registry {
  readonly version: Version;
  readonly types: ReadonlyMap<string, Type>;
  readonly commands: ReadonlyMap<string, Command>;
  readonly extensions: ReadonlyMap<string, Extension>;
  readonly formats: readonly Format[];
  /** By VUID. */
  readonly requirements: ReadonlyMap<string, Requirement>;
}

/** `[1, 3, 239]` */
export type Version = readonly [major: number, minor: number, patch: number];

export type Type = Struct | Enum | Flags | Handle | Scalar;

interface Named {
  /** `VkExportMemoryAllocateInfo` */
  readonly name: string;
  /** `["VkExportMemoryAllocateInfoKHR"]` */
  readonly aliases: readonly string[];
  /** Whether `vulkan_core.h` declares it with no platform or beta macro defined. */
  readonly portable: boolean;
}

export interface Struct extends Named {
  readonly kind: "struct";
  readonly members: readonly Field[];
  /** `VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR` */
  readonly sType: string | undefined;
  /** The structs that may stand in this one's pNext chain. */
  readonly extendedBy: readonly string[];
  /** What a program must enable before it may use the struct. */
  readonly needs: Condition;
}

export interface Enum extends Named {
  readonly kind: "enum";
  /** True for `VkFenceImportFlagBits`, false for `VkFormat`. */
  readonly isBits: boolean;
  readonly enumerants: readonly Enumerant[];
}

export interface Enumerant extends Named {
  readonly value: bigint;
  /** What a program must enable before it may use the value. */
  readonly needs: Condition;
}

export interface Flags extends Named {
  readonly kind: "flags";
  /** `VkFenceImportFlagBits`, for `VkFenceImportFlags`. Reserved flags have none. */
  readonly bits: string | undefined;
}

export interface Handle extends Named {
  readonly kind: "handle";
  /** `VK_OBJECT_TYPE_FENCE` */
  readonly objectType: string;
}

/** A number, or else something that no check looks into: `void`, a union, a function pointer, a window. */
export interface Scalar extends Named {
  readonly kind: "number" | "opaque";
}

/** A member of a struct or a parameter of a command. */
export interface Field {
  /** `pWaitSemaphores` */
  readonly name: string;
  /** `VkSemaphore` */
  readonly type: string;
  /** `const VkSemaphore* pWaitSemaphores` */
  readonly declaration: string;
  readonly shape: Shape;
  /** A pointer that the callee writes through. */
  readonly isOutput: boolean;
  /** May be zero or null. */
  readonly optional: boolean;
  /** The specification states its validity by hand, so its attributes imply nothing. */
  readonly noAutoValidity: boolean;
  /** No other thread may use the object during the call. */
  readonly externSync: boolean;
}

export type Shape =
  | { readonly kind: "value" | "pointer" }
  /** `count` is the field beside it that holds the length: `waitSemaphoreCount`. */
  | { readonly kind: "array"; readonly count: string }
  /** Strings, fixed arrays, pointers to pointers and arrays of computed length. */
  | { readonly kind: "other"; readonly isPointer: boolean };

export interface Command extends Named {
  /** `VkResult` */
  readonly returnType: string;
  readonly params: readonly Field[];
  readonly needs: Condition;
}

export interface Extension {
  /** `VK_KHR_external_fence_fd` */
  readonly name: string;
  readonly level: "instance" | "device";
  readonly types: readonly string[];
  readonly commands: readonly string[];
}

/** `all` of nothing is true, and `any` of nothing is false. */
export type Condition =
  | { readonly kind: "extension"; readonly name: string }
  | { readonly kind: "version"; readonly major: number; readonly minor: number }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "all" | "any"; readonly operands: readonly Condition[] };

/** One sentence of valid usage. */
export interface Requirement {
  /** `VUID-VkMemoryGetFdInfoKHR-handleType-00671` */
  readonly vuid: string;
  /** `VkMemoryGetFdInfoKHR` */
  readonly owner: string;
  readonly html: string;
}

/** What has fields, and so can have checks. */
export type Owner = Struct | Command;

export function isCommand(owner: Owner): owner is Command {
  return "params" in owner;
}

export function fieldsOf(owner: Owner): readonly Field[] {
  return isCommand(owner) ? owner.params : owner.members;
}

export function typeNamed<K extends Type["kind"]>(
  registry: Registry,
  name: string | undefined,
  kind: K,
): (Type & { readonly kind: K }) | undefined {
  const type = name === undefined ? undefined : registry.types.get(name);
  return type?.kind === kind ? (type as Type & { readonly kind: K }) : undefined;
}

/** `0x3ff` */
export function maskOf(bits: readonly Enumerant[]): string {
  return `0x${bits.reduce((all, { value }) => all | value, 0n).toString(16)}`;
}

export function formatVersion(version: Version): string {
  return version.join(".");
}

export function parseVersion(text: string): Version | undefined {
  const match = /^(\d+)\.(\d+)\.(\d+)$/.exec(text);
  return match ? [Number(match[1]), Number(match[2]), Number(match[3])] : undefined;
}

export function compareVersions(a: Version, b: Version): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}
