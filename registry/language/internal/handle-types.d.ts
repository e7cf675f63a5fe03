/** The row of whichever table the type belongs to, for rules that serve several classes of object. */
declare function handleType(
  type: VkExternalMemoryHandleTypeFlagBits | VkExternalSemaphoreHandleTypeFlagBits | VkExternalFenceHandleTypeFlagBits,
): HandleTypeFacts;
