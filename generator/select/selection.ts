/** Picks the part of the registry that the layer is made from. */
import type { Hooks } from "../../registry/features/feature.js";
import type { RuntimeNeeds } from "../../registry/runtime.js";
import { InputError } from "../base/errors.js";
import {
  type Command,
  type Field,
  fieldsOf,
  formatVersion,
  isCommand,
  type Owner,
  type Registry,
  type Requirement,
  type Struct,
  typeNamed,
} from "../model/registry.js";
import { leadingTo, reachableFrom } from "./descent.js";
import { scopeUseOf } from "./scope-use.js";

export interface Selection {
  readonly registry: Registry;
  readonly scope: readonly string[];
  readonly runtime: RuntimeNeeds;
  /** The commands and structs that the extensions in scope define. */
  readonly inScope: ReadonlySet<Owner>;
  /** The structs whose pNext chain may hold one in scope. */
  readonly hosts: ReadonlySet<Struct>;
  /** What a call on a device can hold, outside the scope, with a place for a value or struct that is in scope. */
  readonly scopeUsers: ReadonlySet<Owner>;
  readonly intercepted: readonly Command[];
  /** The intercepted commands and all structs below them, each after those that it holds. */
  readonly visible: readonly Owner[];
}

export function ownersInScope(registry: Registry, scope: readonly string[]): Owner[] {
  return scope.flatMap((name) => {
    const extension = registry.extensions.get(name);
    if (!extension) throw new InputError(`vk.xml ${formatVersion(registry.version)} lacks ${name}, which is in scope`);
    return [
      ...extension.commands.flatMap((command) => registry.commands.get(command) ?? []),
      ...extension.types.flatMap((type) => typeNamed(registry, type, "struct") ?? []),
    ];
  });
}

export function requirementsOf(registry: Registry, owners: Iterable<Owner>): Requirement[] {
  const names = new Set([...owners].map(({ name }) => name));
  return [...registry.requirements.values()].filter(({ owner }) => names.has(owner));
}

export function syncFieldsOf(runtime: RuntimeNeeds, owner: Owner): Field[] {
  return fieldsOf(owner).filter(({ type, shape }) => runtime.syncHandles.includes(type) && shape.kind !== "other");
}

export type FeatureHooks = Hooks & { readonly feature: string };

export function hooksOf(runtime: RuntimeNeeds, command: Command): FeatureHooks[] {
  return runtime.features.flatMap(({ name, hooks }) => {
    const own = hooks[command.name];
    return own ? { ...own, feature: name } : [];
  });
}

export const isRecorded = ({ params }: Command): boolean => params[0]?.type === "VkCommandBuffer";

/** The layer finds its state through a dispatchable first parameter, and keeps out of recording but for a hook. */
function canIntercept(runtime: RuntimeNeeds, command: Command): boolean {
  if (!command.portable || runtime.ownEntryPoints.includes(command.name)) return false;
  if (isRecorded(command)) return hooksOf(runtime, command).length > 0;
  return ["VkInstance", "VkPhysicalDevice", "VkDevice", "VkQueue"].includes(command.params[0]?.type ?? "");
}

export function select(
  registry: Registry,
  scope: readonly string[],
  runtime: RuntimeNeeds,
  ruleTargets: readonly string[],
): Selection {
  const inScope = new Set(ownersInScope(registry, scope));
  const candidates = [...registry.commands.values()].filter((command) => canIntercept(runtime, command));
  const everything = reachableFrom(registry, candidates);
  const isTarget = ({ name, aliases }: Owner): boolean => [name, ...aliases].some((any) => ruleTargets.includes(any));
  // Before there is a device, a program may ask about whatever it likes.
  const onDevice = candidates.filter(
    ({ params }) => !["VkInstance", "VkPhysicalDevice"].includes(params[0]?.type ?? ""),
  );
  const scopeUsers = new Set(
    reachableFrom(registry, onDevice).filter(
      (owner) => !inScope.has(owner) && fieldsOf(owner).some((field) => scopeUseOf(registry, scope, owner, field)),
    ),
  );
  const checked = leadingTo(
    registry,
    everything,
    (owner) => inScope.has(owner) || scopeUsers.has(owner) || isTarget(owner),
  );
  const syncUsers = leadingTo(registry, everything, (owner) => syncFieldsOf(runtime, owner).length > 0);
  const intercepted = candidates.filter(
    (command) => checked.has(command) || syncUsers.has(command) || hooksOf(runtime, command).length > 0,
  );
  const visible = reachableFrom(registry, intercepted);
  const scopeNames = new Set([...inScope].map(({ name }) => name));
  const hosts = visible.filter(
    (owner): owner is Struct => !isCommand(owner) && owner.extendedBy.some((name) => scopeNames.has(name)),
  );
  return { registry, scope, runtime, inScope, hosts: new Set(hosts), scopeUsers, intercepted, visible };
}
