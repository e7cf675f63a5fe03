/** The view model of messages.h, checks.h and checks.cpp. */
import { xxHash32 } from "js-xxhash";
import { driverFaults } from "../../registry/driver-faults.js";
import type { Analysis } from "../analysis/analysis.js";
import type { Check, Message } from "../lower/check.js";
import { groupBy, sortedBy, uniqueBy } from "../base/collections.js";
import { Identifiers } from "../lower/cpp.js";
import { fieldsOf, isCommand, type Owner, type Registry, typeNamed } from "../model/registry.js";
import { descentsOf, leadingTo, reachableFrom } from "../select/descent.js";
import { type DescentView, descentView, subjectType } from "./owners.js";

type CheckView = Check & { readonly constant: string; readonly gates: boolean };

interface FunctionView {
  readonly name: "check" | "checkExtensions" | "checkOutcome";
  readonly subjectType: string;
  /** The handles that every message about this subject lists. */
  readonly objects: readonly string[];
  readonly implicit: readonly CheckView[];
  readonly descents: readonly DescentView[];
  readonly explicit: readonly CheckView[];
}

export interface ChecksView {
  readonly messages: readonly (Message & {
    readonly constant: string;
    readonly number: string;
    readonly blamesDriver: boolean;
  })[];
  readonly helpers: Analysis["helpers"];
  readonly functions: readonly FunctionView[];
}

/** The Khronos layer's convention for `messageIdNumber`. */
export function messageNumber(id: string): number {
  return xxHash32(id, 8);
}

function objectsOf(registry: Registry, owner: Owner): string[] {
  return fieldsOf(owner)
    .slice(isCommand(owner) ? 1 : 0)
    .flatMap(({ name, type, shape }) => {
      const handle = shape.kind === "value" ? typeNamed(registry, type, "handle") : undefined;
      return handle ? `object(${handle.objectType}, subject.${name})` : [];
    });
}

/** The commands and structs that have a `check` function. */
export function checkedOwners({ selection, checks }: Analysis): Set<Owner> {
  const targets = new Set(checks.filter(({ stage }) => stage !== "after").map(({ target }) => target));
  return leadingTo(selection.registry, selection.visible, ({ name }) => targets.has(name));
}

/**
 * Those that have a `checkExtensions` function: all that is checked on a device with no extension in scope. Such a
 * device pays only where it makes a tracked object.
 */
export function ownersCheckedOnAnyDevice({ selection }: Analysis): Set<Owner> {
  const { registry, runtime, intercepted, scopeUsers } = selection;
  const makers = intercepted.filter(({ params }) =>
    params.some(({ type, isOutput }) => isOutput && runtime.trackedHandles.includes(type)),
  );
  return leadingTo(registry, reachableFrom(registry, makers), (owner) => scopeUsers.has(owner));
}

export function checksView(analysis: Analysis): ChecksView {
  const { registry, visible } = analysis.selection;
  const constants = new Identifiers<string>();
  const messages = sortedBy(
    uniqueBy(analysis.checks, ({ message }) => message.id),
    ({ message }) => message.id,
  ).map(({ message }) => ({
    ...message,
    constant: constants.of(message.id, `${message.id}_`),
    blamesDriver: Object.hasOwn(driverFaults, message.id),
    number: `0x${messageNumber(message.id).toString(16).padStart(8, "0")}u`,
  }));
  const byTarget = groupBy(analysis.checks, ({ target }) => target);
  const staged = (target: string, ...stages: Check["stage"][]): CheckView[] =>
    (byTarget.get(target) ?? [])
      .filter(({ stage }) => stages.includes(stage))
      .map((check) => ({
        ...check,
        constant: constants.of(check.message.id, ""),
        gates: check.stage === "gate" || check.stage === "extension",
      }));

  const walk = (name: FunctionView["name"], owners: ReadonlySet<Owner>, ...stages: Check["stage"][]): FunctionView[] =>
    [...owners].map((owner) => ({
      name,
      subjectType: subjectType(owner),
      objects: objectsOf(registry, owner),
      implicit: staged(owner.name, ...stages.filter((stage) => stage !== "explicit")),
      descents: descentsOf(registry, owner)
        .filter(({ struct }) => owners.has(struct))
        .map(descentView),
      explicit: staged(owner.name, ...stages.filter((stage) => stage === "explicit")),
    }));
  const before = walk("check", checkedOwners(analysis), "gate", "extension", "implicit", "explicit");
  const onAnyDevice = walk("checkExtensions", ownersCheckedOnAnyDevice(analysis), "extension");
  const explicitOnly = { objects: [], implicit: [], descents: [] };
  const after = visible
    .map((owner) => ({ subjectType: subjectType(owner), explicit: staged(owner.name, "after") }))
    .filter(({ explicit }) => explicit.length > 0)
    .map((view): FunctionView => ({ ...explicitOnly, ...view, name: "checkOutcome" }));
  const events = analysis.events.map((event): FunctionView => ({
    ...explicitOnly,
    name: "check",
    subjectType: `events::${event}`,
    explicit: staged(event, "explicit"),
  }));
  return { messages, helpers: analysis.helpers, functions: [...before, ...onAnyDevice, ...after, ...events] };
}
