// What the rules on allocating, binding and mapping memory have in common.

/** Other memory is left to the Khronos layer. */
export const isExternal = (handle: VkDeviceMemory): boolean => {
  const { exportTypes, importType } = memory(handle);
  return exportTypes !== 0 || importType !== 0;
};

export const externalOnly = "Checked for imported and exportable memory only.";

export const needsKnownChain = "Silent if the pNext chain holds a struct that is newer than the layer's registry.";

export const judgedByOtherResources =
  "An allocation that is not dedicated names no resource. It gets a warning if neither common resources nor the " +
  "program's own allow it, and an error when it is bound.";

export const assumptionIf = (isSurmised: boolean): string =>
  isSurmised
    ? "the memory is for a common kind of buffer or image, or one like those that the program has created so far"
    : "";

export const resourceOf = (info: VkMemoryAllocateInfo): string => {
  const { image, buffer } = chained(info, "VkMemoryDedicatedAllocateInfo");
  return image !== VK_NULL_HANDLE ? `${image}` : buffer !== VK_NULL_HANDLE ? `${buffer}` : "any common buffer or image";
};

const lineOn = (
  subject: Shareable,
  asked: VkExternalMemoryHandleTypeFlags,
  type: VkExternalMemoryHandleTypeFlagBits,
): string => {
  const { compatibleTypes, exportable, importable } = subject.support(type);
  const uses = exportable ? (importable ? "exported and imported" : "exported") : importable ? "imported" : "";
  const company = compatibleTypes === type ? "no other type" : `${compatibleTypes}`;
  const verdict = uses === "" ? "is not supported" : `can be ${uses}, and is compatible with ${company}`;
  return has(asked, type) && known(compatibleTypes) ? `\n    ${type} ${verdict}` : "";
};

/** A line for each of the types that Linux has. */
export const supportByType = (subject: Shareable, asked: VkExternalMemoryHandleTypeFlags): string =>
  lineOn(subject, asked, VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT) +
  lineOn(subject, asked, VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT) +
  lineOn(subject, asked, VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT) +
  lineOn(subject, asked, VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT);

export const allTogether = (types: VkExternalMemoryHandleTypeFlags): string =>
  bits(types).length > 1 ? `all of ${types} together` : `${types}`;
