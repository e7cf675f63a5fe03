/** The view model of the intercepts and the dispatch tables. */
import type { Analysis } from "../analysis/analysis.js";
import { sortedBy } from "../base/collections.js";
import { InputError } from "../base/errors.js";
import { type Command, type Field, type Owner, type Registry, typeNamed } from "../model/registry.js";
import { descentsOf, leadingTo } from "../select/descent.js";
import { hooksOf, isRecorded, type Selection, syncFieldsOf } from "../select/selection.js";
import { checkedOwners, ownersCheckedOnAnyDevice } from "./checks-view.js";
import { type CommandHooksView, commandHooksView } from "./hooks-view.js";
import { descentView, rangeOf, subjectType } from "./owners.js";

interface CommandView extends CommandHooksView {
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
  /** The topics that make a device want the intercept. */
  readonly wantedFor: string;
  readonly hasCheck: boolean;
  /** Whether a device that follows no topic wants it too, to check for extensions that are not enabled. */
  readonly isForAnyDevice: boolean;
  readonly hasOutcomeCheck: boolean;
  readonly downArguments: string;
  readonly namesSyncObjects: boolean;
  readonly isExclusive: boolean;
  /** When the state of the semaphores and fences that it names stops being known. */
  readonly forgetsWhen: string | null;
  /** Semaphores and fences that it makes, with no hook to describe them. */
  readonly adopts: readonly { readonly param: string; readonly objectType: string }[];
}

interface HandleWalkView {
  readonly subjectType: string;
  readonly fields: readonly { readonly range: string; readonly objectType: string; readonly isExclusive: boolean }[];
  readonly descents: readonly string[];
}

export interface CommandsView {
  readonly commands: readonly CommandView[];
  readonly lookup: readonly (CommandView & { readonly name: string })[];
  readonly dispatch: Readonly<Record<"instance" | "device", readonly string[]>>;
  readonly handleWalks: readonly HandleWalkView[];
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
  const checkedOnAnyDevice = ownersCheckedOnAnyDevice(analysis);
  const exclusive = leadingTo(registry, visible, (owner) =>
    syncInputsOf(selection, owner).some((field) => isExclusive(selection, owner, field)),
  );

  return selection.intercepted.map((command) => {
    const { name, params, returnType } = command;
    const isModelled = name in runtime.syncModel.hooks;
    const hasOutcomeCheck = checks.some(({ target, stage }) => target === name && stage === "after");
    const made = isModelled
      ? []
      : syncFieldsOf(runtime, command).filter(({ isOutput, shape }) => isOutput && shape.kind === "pointer");
    // Queue work is recorded before the driver sees it, so a failure leaves the record wrong.
    const mayRecordInVain = params[0]?.type === "VkQueue" && returnType === "VkResult";
    const topics = new Set(hooksOf(runtime, command).map(({ topic }) => topic));
    // A rule on a recorded command runs only where a hook already needs the intercept.
    if ((checked.has(command) || hasOutcomeCheck) && !isRecorded(command)) topics.add("scope");
    if (walked.has(command) || made.length > 0) topics.add("sync");
    return {
      ...commandHooksView(runtime, command),
      command: name,
      names: [name, ...command.aliases],
      returnType,
      returnsResult: returnType === "VkResult",
      returnsNothing: returnType === "void",
      params,
      dispatcher: params[0]?.name ?? "",
      level: levelOf(command),
      table: tableOf(registry, command),
      wantedFor: [...topics].map((topic) => `Topic::${topic}`).join(" | ") || "Topic::sync",
      hasCheck: checked.has(command),
      isForAnyDevice: checkedOnAnyDevice.has(command),
      hasOutcomeCheck,
      downArguments: params.map((param) => param.name).join(", "),
      namesSyncObjects: walked.has(command),
      isExclusive: exclusive.has(command),
      forgetsWhen: !walked.has(command) ? null : !isModelled ? "true" : mayRecordInVain ? "result < 0" : null,
      adopts: made.map((param) => ({ param: param.name, objectType: objectTypeOf(registry, param) })),
    };
  });
}

function dispatchTables({ registry, runtime, intercepted }: Selection): CommandsView["dispatch"] {
  const needed = [...runtime.calls, ...runtime.features.flatMap(({ hooks }) => Object.keys(hooks))].map((name) => {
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
  const { registry, visible } = selection;
  const walked = leadingTo(registry, visible, (owner) => syncInputsOf(selection, owner).length > 0);
  const commands = commandViews(analysis, walked);
  return {
    commands,
    lookup: sortedBy(
      commands.flatMap((command) => command.names.map((name) => ({ ...command, name }))),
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
  };
}
