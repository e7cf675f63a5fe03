/** Rules on shared objects also sit on structs outside the scope, such as barriers. They are told by their words. */

export const namesDescriptorOrModifier = /OPAQUE_FD|SYNC_FD|DMA_BUF|DRM.?FORMAT.?MODIFIER|ASPECT_MEMORY_PLANE/i;

export const namesExternalMemory =
  /\bVk(Export|External|PhysicalDeviceExternal)(Memory|Buffer|Image)\w+|\bVkImportMemoryFdInfo/;

export const namesExternalQueueFamily = /VK_QUEUE_FAMILY_(EXTERNAL|FOREIGN)|special queue famil/;

export interface SetAside {
  /**
   * Tried on the name of the rule's command or struct, and on its id. It is tried on the rule's text too, unless that
   * names a descriptor or a modifier.
   */
  readonly names: RegExp;
  readonly reason: string;
}

/** Those of other platforms and vendors, and the few that a layer for sharing has no way to judge. */
export const setAside: readonly SetAside[] = [
  { names: /ANDROID/, reason: "Android hardware buffers are no descriptors." },
  { names: /WIN32|Win32|D3D1\d/, reason: "Windows handles are no descriptors." },
  { names: /QNX/, reason: "QNX screen buffers are no descriptors." },
  { names: /FUCHSIA/, reason: "Fuchsia handles are no descriptors." },
  { names: /Metal/, reason: "Metal objects are no descriptors." },
  { names: /HostPointer/, reason: "Host pointers are no descriptors." },
  { names: /(Tensor|DataGraph)\w*ARM\b/, reason: "Arm's tensors and data graphs are one vendor's own resources." },
  { names: /(Memory|External)\w*NV\b/, reason: "NVIDIA's own external memory gives no descriptors." },
  {
    names: /^VkMemoryRangeBarrier/,
    reason: "A barrier on a device address names no object that could be known as shared.",
  },
  {
    names: /^VkExternalMemoryAcquireUnmodified/,
    reason: "Whether another process left the memory unmodified cannot be seen.",
  },
  {
    names: /^VkClearAttachment\b/,
    reason: "Clearing an attachment is recorded as often as a draw, and names no image.",
  },
  {
    names: /MemoryBarrier2-\w+-040(71|88)\b/,
    reason: "Later specifications withdraw the limit on concurrent sharing for barriers of synchronization2.",
  },
];
