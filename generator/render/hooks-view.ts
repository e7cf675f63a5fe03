/** The view model of the runtime's hooks: their declarations, and when an intercept runs each. */
import type { RuntimeNeeds } from "../../registry/runtime.js";
import { uniqueBy } from "../base/collections.js";
import type { Command } from "../model/registry.js";
import { type FeatureHooks, hooksOf, type Selection } from "../select/selection.js";

interface HookCall {
  readonly feature: string;
  /** The name of the guard that must hold. */
  readonly guard: string;
}

export interface CommandHooksView {
  /** What must be true for hooks to be wanted and safe: the pointers that they follow are not null. */
  readonly guards: readonly { readonly name: string; readonly condition: string }[];
  readonly review: readonly HookCall[];
  readonly before: readonly HookCall[];
  readonly handsOver: readonly (HookCall & { readonly param: string })[];
  readonly callsDown: HookCall | null;
  readonly after: readonly HookCall[];
}

export interface HooksView {
  readonly topics: readonly { name: string; extensions: readonly string[]; setting: string | null }[];
  readonly features: readonly { readonly name: string; readonly declarations: readonly string[] }[];
  readonly deviceHooks: Readonly<Record<(typeof deviceSteps)[number], readonly string[]>>;
}

const deviceSteps = ["deviceBegins", "deviceEnds"] as const;

function callOf({ feature, topic }: FeatureHooks): HookCall {
  return { feature, guard: `follows${topic.charAt(0).toUpperCase()}${topic.slice(1)}` };
}

export function commandHooksView(runtime: RuntimeNeeds, command: Command): CommandHooksView {
  const hooks = hooksOf(runtime, command);
  const at = (step: keyof FeatureHooks): HookCall[] => hooks.filter((each) => each[step]).map(callOf);
  const arePresent = command.params
    .filter(({ shape, optional }) => shape.kind === "pointer" && !optional)
    .map(({ name }) => `${name} != nullptr`);
  return {
    guards: uniqueBy(hooks, ({ topic }) => topic).map((each) => ({
      name: callOf(each).guard,
      condition: [`call.follows(Topic::${each.topic})`, ...arePresent].join(" && "),
    })),
    review: at("review"),
    before: at("before"),
    handsOver: hooks.flatMap((each) =>
      each.handsOver === undefined ? [] : { ...callOf(each), param: each.handsOver },
    ),
    callsDown: at("callsDown")[0] ?? null,
    after: at("after"),
  };
}

function declarationsOf({ name, params }: Command, hooks: FeatureHooks): string[] {
  const args = `const args::${name}&`;
  const handedOver = params.filter((param) => param.name === hooks.handsOver);
  return [
    ...(["review", "before", "after"] as const)
      .filter((step) => hooks[step])
      .map((step) => `void ${step}(Call& call, ${args} args)`),
    ...handedOver.map(({ type }) => `const ${type}* handOver(Call& call, const ${type}& info)`),
    ...(hooks.callsDown ? [`VkResult callDown(Call& call, ${args} args, FunctionRef<VkResult(${args})> down)`] : []),
  ];
}

export function hooksView({ runtime, scope, intercepted }: Selection): HooksView {
  const withStep = (step: (typeof deviceSteps)[number]): string[] =>
    runtime.features.filter((feature) => feature[step]).map(({ name }) => name);
  return {
    topics: Object.entries(runtime.topics).map(([name, { extensions = scope, setting = null }]) => ({
      name,
      extensions,
      setting,
    })),
    features: runtime.features.map((feature) => ({
      name: feature.name,
      declarations: [
        ...deviceSteps.filter((step) => feature[step]).map((step) => `void ${step}(Call& call)`),
        ...intercepted.flatMap((command) =>
          hooksOf(runtime, command)
            .filter((hooks) => hooks.feature === feature.name)
            .flatMap((hooks) => declarationsOf(command, hooks)),
        ),
      ],
    })),
    deviceHooks: { deviceBegins: withStep("deviceBegins"), deviceEnds: withStep("deviceEnds") },
  };
}
