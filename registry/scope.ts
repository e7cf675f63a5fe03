/** The extensions whose commands and structs the layer answers for. Each one's implicit rules are generated. */
export const scope: readonly string[] = [
  "VK_KHR_external_memory_fd",
  "VK_KHR_external_semaphore_fd",
  "VK_KHR_external_fence_fd",
  "VK_EXT_external_memory_dma_buf",
  "VK_EXT_image_drm_format_modifier",
];
