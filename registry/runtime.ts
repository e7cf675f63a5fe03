/** What layer-cpp/ needs from generated code. */
import { debugging } from "./features/debugging.js";
import { descriptions } from "./features/descriptions.js";
import { exportSites } from "./features/export-sites.js";
import type { Feature, Topic } from "./features/feature.js";
import { holdings } from "./features/holdings.js";
import { memory } from "./features/memory.js";
import { origins } from "./features/origins.js";
import { ownership } from "./features/ownership.js";
import { payloads } from "./features/payloads.js";
import { resources } from "./features/resources.js";
import { tally } from "./features/tally.js";
import { trace } from "./features/trace.js";
import { use } from "./features/use.js";
import { waits } from "./features/waits.js";

/** When a device follows a topic. */
export interface TopicCondition {
  /** It enables one of these. The default is those in scope. */
  readonly extensions?: readonly string[];
  /** And this member of the settings is not at its default. */
  readonly setting?: string;
}

export interface RuntimeNeeds {
  /** The loader's contract, which layer-cpp/entry/ keeps by hand. No rule can be on these. */
  readonly ownEntryPoints: readonly string[];
  readonly topics: Readonly<Record<Topic, TopicCondition>>;
  /** A command that takes or makes one of these, and that `syncModel` has no hook for, makes its state unknown. */
  readonly syncHandles: readonly string[];
  readonly syncModel: Feature;
  /** The handles of which the runtime knows whether they are alive. */
  readonly trackedHandles: readonly string[];
  /** Their hooks run in this order. */
  readonly features: readonly Feature[];
  /** Commands that the runtime calls for itself, and enums whose names it prints, the features' own included. */
  readonly calls: readonly string[];
  readonly prints: readonly string[];
}

const features = [
  debugging,
  ownership,
  memory,
  resources,
  payloads,
  descriptions,
  origins,
  exportSites,
  holdings,
  waits,
  use,
  trace,
  tally,
];

export const runtimeNeeds: RuntimeNeeds = {
  ownEntryPoints: [
    "vkGetInstanceProcAddr",
    "vkGetDeviceProcAddr",
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",
  ],
  topics: {
    scope: {},
    sync: { extensions: ["VK_KHR_external_semaphore_fd", "VK_KHR_external_fence_fd"] },
    use: { setting: "checkUse" },
    trace: { setting: "traceFilename" },
  },
  syncHandles: ["VkSemaphore", "VkFence"],
  syncModel: payloads,
  trackedHandles: ["VkDevice", "VkDeviceMemory", "VkBuffer", "VkImage", "VkSemaphore", "VkFence"],
  features,
  calls: [
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",
    "vkEnumerateDeviceExtensionProperties",
    "vkGetPhysicalDeviceProperties",
    "vkGetPhysicalDeviceProperties2",
    "vkGetPhysicalDeviceMemoryProperties",
    "vkGetPhysicalDeviceQueueFamilyProperties",
    ...features.flatMap(({ calls }) => calls ?? []),
  ],
  prints: ["VkStructureType", ...features.flatMap(({ prints }) => prints ?? [])],
};
