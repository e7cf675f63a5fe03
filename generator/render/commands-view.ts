/** The view model of the intercepts, the dispatch tables and the runtime's hooks. */
import type { Topic } from "../../registry/runtime.js";
import type { Analysis } from "../analysis/analysis.js";
import { sortedBy } from "../base/collections.js";
import { InputError } from "../base/errors.js";
import { type Command, type Field, type Owner, type Registry, typeNamed } from "../model/registry.js";
import { descentsOf, leadingTo } from "../select/descent.js";
import { hooksOf, type Selection, syncFieldsOf } from "../select/selection.js";
import { checkedOwners } from "./checks-view.js";
import { descentView, rangeOf, subjectType } from "./owners.js";

interface CommandView {
  readonly command: string;
  /** Its own name, then its aliases. Each gets an intercept that calls down under the same name. */
  readonly names: readonly string[];
  readonly returnType: string;
  readonly returnsResult: boolean;
  readonly returnsNothing: boolean;
  readonly params: readonly Field[];
  readonly dispatcher: string;
  readonly level: "instance" | "physicalDevice" | "device";
  readonly table: "instance" | "device";
  /** The topic that makes a device want the intercept, and the one that makes it want the hooks. */
  readonly wantedFor: Topic;
  readonly topic: Topic;
  readonly hasCheck: boolean;
  readonly hasOutcomeCheck: boolean;
  readonly before: boolean;
  readonly after: boolean;
  /** What must be true for the hooks to be safe: the pointers that they follow are not null. */
  readonly hookGuard: string;
  readonly handsOver: Field | null;
  readonly downArguments: string;
  readonly namesSyncObjects: boolean;
  readonly isExclusive: boolean;
  /** When the state of the semaphores and fences that it names stops being known. */
  readonly forgetsWhen: string | null;
  /** Semaphores and fences that it makes, with no hook to describe them. */
  readonly adopts: readonly string[];
}

interface HandleWalkView {
  readonly subjectType: string;
  readonly fields: readonly { readonly range: string; readonly objectType: string; readonly isExclusive: boolean }[];
  readonly descents: readonly string[];
}

export interface CommandsView {
  readonly commands: readonly CommandView[];
  readonly lookup: readonly { readonly name: string; readonly level: string; readonly wantedFor: Topic }[];
  readonly dispatch: Readonly<Record<"instance" | "device", readonly string[]>>;
  readonly handleWalks: readonly HandleWalkView[];
  readonly topics: Readonly<Record<Topic, readonly string[]>>;
}

function levelOf({ params }: Command): CommandView["level"] {
  const type = params[0]?.type;
  if (type === "VkInstance") return "instance";
  return type === "VkPhysicalDevice" ? "physicalDevice" : "device";
}

/** The loader resolves an instance extension's commands through the instance, even those that take a device. */
function tableOf(registry: Registry, command: Command): CommandView["table"] {
  const ofInstanceExtension = [...registry.extensions.values()].some(
    ({ level, commands }) => level === "instance" && commands.includes(command.name),
  );
  return levelOf(command) !== "device" || ofInstanceExtension ? "instance" : "device";
}

function objectTypeOf(registry: Registry, field: Field): string {
  return typeNamed(registry, field.type, "handle")?.objectType ?? "VK_OBJECT_TYPE_UNKNOWN";
}

function syncInputsOf({ runtime }: Selection, owner: Owner): Field[] {
  return syncFieldsOf(runtime, owner).filter(({ isOutput }) => !isOutput);
}

function isExclusive({ inScope }: Selection, owner: Owner, field: Field): boolean {
  return field.externSync && inScope.has(owner);
}

function commandViews(analysis: Analysis, walked: ReadonlySet<Owner>): CommandView[] {
  const { selection, checks } = analysis;
  const { registry, runtime, visible } = selection;
  const checked = checkedOwners(analysis);
  const exclusive = leadingTo(registry, visible, (owner) =>
    syncInputsOf(selection, owner).some((field) => isExclusive(selection, owner, field)),
  );

  return selection.intercepted.map((command) => {
    const { name, params, returnType } = command;
    const hooks = hooksOf(selection, command);
    const topic = hooks?.topic ?? "sync";
    const hasOutcomeCheck = checks.some(({ target, stage }) => target === name && stage === "after");
    const required = params.filter(({ shape, optional }) => shape.kind === "pointer" && !optional);
    const made = hooks
      ? []
      : syncFieldsOf(runtime, command).filter(({ isOutput, shape }) => isOutput && shape.kind === "pointer");
    // Queue work is recorded before the driver sees it, so a failure leaves the record wrong.
    const mayRecordInVain = params[0]?.type === "VkQueue" && returnType === "VkResult";
    return {
      command: name,
      names: [name, ...command.aliases],
      returnType,
      returnsResult: returnType === "VkResult",
      returnsNothing: returnType === "void",
      params,
      dispatcher: params[0]?.name ?? "",
      level: levelOf(command),
      table: tableOf(registry, command),
      wantedFor: checked.has(command) || hasOutcomeCheck ? "scope" : topic,
      topic,
      hasCheck: checked.has(command),
      hasOutcomeCheck,
      before: hooks?.before ?? false,
      after: hooks?.after ?? false,
      hookGuard: [`call.follows(Topic::${topic})`, ...required.map((param) => `${param.name} != nullptr`)].join(" && "),
      handsOver: params.find((param) => param.name === hooks?.handsOver) ?? null,
      downArguments: params.map((param) => param.name).join(", "),
      namesSyncObjects: walked.has(command),
      isExclusive: exclusive.has(command),
      forgetsWhen: !walked.has(command) ? null : !hooks ? "true" : mayRecordInVain ? "result < 0" : null,
      adopts: made.map((param) => `object(${objectTypeOf(registry, param)}, *${param.name})`),
    };
  });
}

function dispatchTables({ registry, runtime, intercepted }: Selection): CommandsView["dispatch"] {
  const needed = [...runtime.calls, ...Object.keys(runtime.hooks)].map((name) => {
    const command = registry.commands.get(name);
    if (!command) throw new InputError(`vk.xml lacks ${name}, which the layer needs; use 1.3.239 or later`);
    return command;
  });
  const commands = sortedBy(new Set([...intercepted, ...needed]), ({ name }) => name);
  const namesIn = (table: CommandView["table"]): string[] =>
    commands
      .filter((command) => tableOf(registry, command) === table)
      .flatMap(({ name, aliases }) => [name, ...aliases]);
  return { instance: namesIn("instance"), device: namesIn("device") };
}

export function commandsView(analysis: Analysis): CommandsView {
  const { selection } = analysis;
  const { registry, visible, scope, runtime } = selection;
  const walked = leadingTo(registry, visible, (owner) => syncInputsOf(selection, owner).length > 0);
  const commands = commandViews(analysis, walked);
  return {
    commands,
    lookup: sortedBy(
      commands.flatMap(({ names, level, wantedFor }) => names.map((name) => ({ name, level, wantedFor }))),
      ({ name }) => name,
    ),
    dispatch: dispatchTables(selection),
    handleWalks: [...walked].map((owner) => ({
      subjectType: subjectType(owner),
      fields: syncInputsOf(selection, owner).map((field) => ({
        range: rangeOf(field),
        objectType: objectTypeOf(registry, field),
        isExclusive: isExclusive(selection, owner, field),
      })),
      descents: descentsOf(registry, owner)
        .filter(({ struct }) => walked.has(struct))
        .map((descent) => descentView(descent).range),
    })),
    topics: { scope, sync: runtime.syncExtensions },
  };
}
