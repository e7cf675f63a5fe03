/** The specification's handle-type tables, which vk.xml lacks. A type that is not listed is no file descriptor. */

export interface DescriptorType {
  /** The payload is copied, not shared. */
  readonly byCopy: boolean;
  /** Only the same device and driver can import it. Such a descriptor has no fixed kind of file. */
  readonly isOpaque: boolean;
}

export interface HandleTypeTable {
  /** The fact through which rules and the runtime read the table. */
  readonly fact: string;
  readonly bits: string;
  readonly rows: Readonly<Record<string, DescriptorType>>;
}

export const handleTypeTables: readonly HandleTypeTable[] = [
  {
    fact: "memoryHandleType",
    bits: "VkExternalMemoryHandleTypeFlagBits",
    rows: {
      VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT: { byCopy: false, isOpaque: true },
      VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT: { byCopy: false, isOpaque: false },
    },
  },
  {
    fact: "semaphoreHandleType",
    bits: "VkExternalSemaphoreHandleTypeFlagBits",
    rows: {
      VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT: { byCopy: false, isOpaque: true },
      VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT: { byCopy: true, isOpaque: false },
    },
  },
  {
    fact: "fenceHandleType",
    bits: "VkExternalFenceHandleTypeFlagBits",
    rows: {
      VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT: { byCopy: false, isOpaque: true },
      VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT: { byCopy: true, isOpaque: false },
    },
  },
];
