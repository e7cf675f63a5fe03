import { after, before, review, type Feature, type Hooks } from "./feature.js";

const inUse = { topic: "use" } as const;

const inBothForms = (command: string): string[] => [command, `${command}2`];

/** Each of these adds to its command buffer's steps, and no other recorded command is intercepted. */
const recorded = [
  ...["vkCmdPipelineBarrier", "vkCmdWaitEvents", "vkCmdBeginRenderPass"].flatMap(inBothForms),
  ...["vkCmdCopyBuffer", "vkCmdCopyImage", "vkCmdCopyBufferToImage", "vkCmdCopyImageToBuffer"].flatMap(inBothForms),
  ...["vkCmdBlitImage", "vkCmdResolveImage"].flatMap(inBothForms),
  "vkCmdBeginRendering",
  "vkCmdFillBuffer",
  "vkCmdUpdateBuffer",
  "vkCmdCopyQueryPoolResults",
  "vkCmdClearColorImage",
  "vkCmdClearDepthStencilImage",
  "vkCmdExecuteCommands",
];

/** Shared buffers and images, through barriers and submits. */
export const use: Feature = {
  name: "use",
  deviceBegins: true,
  hooks: {
    vkAllocateMemory: { ...inUse, before, after },
    vkGetMemoryFdKHR: { ...inUse, after },
    vkMapMemory: { ...inUse, before },
    vkFreeMemory: { ...inUse, before },
    vkCreateBuffer: { ...inUse, after },
    vkBindBufferMemory: { ...inUse, after },
    vkBindBufferMemory2: { ...inUse, after },
    vkDestroyBuffer: { ...inUse, before },
    vkCreateImage: { ...inUse, after },
    vkBindImageMemory: { ...inUse, after },
    vkBindImageMemory2: { ...inUse, after },
    vkDestroyImage: { ...inUse, before },

    vkCreateImageView: { ...inUse, after },
    vkDestroyImageView: { ...inUse, before },
    vkCreateFramebuffer: { ...inUse, after },
    vkDestroyFramebuffer: { ...inUse, before },
    vkCreateRenderPass: { ...inUse, after },
    vkCreateRenderPass2: { ...inUse, after },
    vkDestroyRenderPass: { ...inUse, before },

    vkAllocateCommandBuffers: { ...inUse, after },
    vkBeginCommandBuffer: { ...inUse, before },
    vkFreeCommandBuffers: { ...inUse, before },
    vkDestroyCommandPool: { ...inUse, before },
    ...Object.fromEntries(recorded.map((command): [string, Hooks] => [command, { ...inUse, before }])),

    vkQueueSubmit: { ...inUse, review, after },
    vkQueueSubmit2: { ...inUse, review, after },
    vkQueueBindSparse: { ...inUse, review },
    vkSignalSemaphore: { ...inUse, review, before },
    vkDestroySemaphore: { ...inUse, before },
  },
  calls: ["vkGetSemaphoreCounterValue"],
};
