#pragma once

#include "model/device.h"

/// The layer's own questions to the driver about external objects. Each is a valid and complete call, or is not made:
/// with a struct in the chain that cannot be passed on, or a handle type that the layer cannot vouch for, the answer
/// is unknown.
namespace vkfd::query {

Known<Support> bufferSupport(const Device& device, const VkBufferCreateInfo& info,
                             VkExternalMemoryHandleTypeFlagBits type);
Known<Support> imageSupport(const Device& device, const VkImageCreateInfo& info,
                            VkExternalMemoryHandleTypeFlagBits type);

/// The best answer for a range of ordinary buffers and images.
Known<Support> commonSupport(const Device& device, VkExternalMemoryHandleTypeFlagBits type);

Known<Support> semaphoreSupport(const Device& device, VkExternalSemaphoreHandleTypeFlagBits type,
                                VkSemaphoreType semaphoreType);
Known<Support> fenceSupport(const Device& device, VkExternalFenceHandleTypeFlagBits type);

Known<bool> allowsModifier(const Device& device, const VkImageCreateInfo& info, uint64_t modifier);
std::vector<VkDrmFormatModifierPropertiesEXT> modifiersOf(const Device& device, VkFormat format);

/// Whether the struct, in the chain of a buffer or image, is one that the queries replace or have no use for.
bool isLeftOutOfQueries(VkStructureType sType);

}  // namespace vkfd::query
