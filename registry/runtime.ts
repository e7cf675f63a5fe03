/**
 * What layer-cpp/ needs from generated code. Each hook listed here is declared by the generator and defined in
 * layer-cpp/track/, so the layer does not link while the two disagree.
 */

/** A device follows a topic only if it enables one of the topic's extensions; `scope` is those of scope.ts. */
export type Topic = "scope" | "sync";

export interface Hooks {
  readonly topic: Topic;
  readonly before?: true;
  readonly after?: true;
  /** The parameter that holds a descriptor for the driver to take, which the runtime may swap for a duplicate. */
  readonly handsOver?: string;
}

export interface RuntimeNeeds {
  /** The loader's contract, which layer-cpp/loader/ keeps by hand. No rule can be on these. */
  readonly ownEntryPoints: readonly string[];
  readonly syncExtensions: readonly string[];
  /** Every other command that takes or makes one of these is found in the registry, and makes its state unknown. */
  readonly syncHandles: readonly string[];
  /** The handles of which the runtime knows whether they are alive. */
  readonly trackedHandles: readonly string[];
  readonly hooks: Readonly<Record<string, Hooks>>;
  /** Commands that the runtime calls for itself. */
  readonly calls: readonly string[];
  /** Enums whose names the runtime prints. */
  readonly prints: readonly string[];
}

const scope = { topic: "scope" } as const;
const sync = { topic: "sync" } as const;
const before = true;
const after = true;

export const runtimeNeeds: RuntimeNeeds = {
  ownEntryPoints: [
    "vkGetInstanceProcAddr",
    "vkGetDeviceProcAddr",
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",
  ],
  syncExtensions: ["VK_KHR_external_semaphore_fd", "VK_KHR_external_fence_fd"],
  syncHandles: ["VkSemaphore", "VkFence"],
  trackedHandles: ["VkDevice", "VkDeviceMemory", "VkBuffer", "VkImage", "VkSemaphore", "VkFence"],
  hooks: {
    vkCreateDebugUtilsMessengerEXT: { ...scope, after },
    vkDestroyDebugUtilsMessengerEXT: { ...scope, before },
    vkCreateDebugReportCallbackEXT: { ...scope, after },
    vkDestroyDebugReportCallbackEXT: { ...scope, before },
    vkSetDebugUtilsObjectNameEXT: { ...scope, before },
    vkDebugMarkerSetObjectNameEXT: { ...scope, before },

    vkAllocateMemory: { ...scope, after, handsOver: "pAllocateInfo" },
    vkFreeMemory: { ...scope, before, after },
    vkGetMemoryFdKHR: { ...scope, before, after },
    vkCreateBuffer: { ...scope, after },
    vkDestroyBuffer: { ...scope, before },
    vkCreateImage: { ...scope, after },
    vkDestroyImage: { ...scope, before },
    vkGetSwapchainImagesKHR: { ...scope, after },
    vkDestroySwapchainKHR: { ...scope, before },

    vkCreateSemaphore: { ...sync, after },
    vkDestroySemaphore: { ...sync, before, after },
    vkImportSemaphoreFdKHR: { ...sync, after, handsOver: "pImportSemaphoreFdInfo" },
    vkGetSemaphoreFdKHR: { ...sync, before, after },
    vkSignalSemaphore: { ...sync, before },
    vkWaitSemaphores: { ...sync, after },
    vkGetSemaphoreCounterValue: { ...sync, after },

    vkCreateFence: { ...sync, after },
    vkDestroyFence: { ...sync, before, after },
    vkImportFenceFdKHR: { ...sync, after, handsOver: "pImportFenceFdInfo" },
    vkGetFenceFdKHR: { ...sync, before, after },
    vkResetFences: { ...sync, after },
    vkWaitForFences: { ...sync, after },
    vkGetFenceStatus: { ...sync, after },

    vkQueueSubmit: { ...sync, before },
    vkQueueSubmit2: { ...sync, before },
    vkQueueBindSparse: { ...sync, before },
    vkQueuePresentKHR: { ...sync, before },
    vkAcquireNextImageKHR: { ...sync, after },
    vkAcquireNextImage2KHR: { ...sync, after },
    vkQueueWaitIdle: { ...sync, after },
    vkDeviceWaitIdle: { ...sync, after },
  },
  calls: [
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",
    "vkEnumerateDeviceExtensionProperties",
    "vkGetPhysicalDeviceProperties",
    "vkGetPhysicalDeviceProperties2",
    "vkGetPhysicalDeviceMemoryProperties",
    "vkGetPhysicalDeviceQueueFamilyProperties",
    "vkGetPhysicalDeviceFormatProperties2",
    "vkGetPhysicalDeviceImageFormatProperties2",
    "vkGetPhysicalDeviceExternalBufferProperties",
    "vkGetPhysicalDeviceExternalSemaphoreProperties",
    "vkGetPhysicalDeviceExternalFenceProperties",
    "vkGetBufferMemoryRequirements",
    "vkGetBufferMemoryRequirements2",
    "vkGetImageMemoryRequirements",
    "vkGetImageMemoryRequirements2",
    "vkGetMemoryFdPropertiesKHR",
    "vkGetFenceStatus",
    "vkGetSemaphoreCounterValue",
  ],
  prints: ["VkStructureType"],
};
