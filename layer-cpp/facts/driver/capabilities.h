#pragma once

#include "model/device.h"

/// The layer's own questions to the driver about external objects. Each is a valid and complete call, or is not made:
/// with a struct in the chain that the registry lacks, or a handle type that the layer cannot vouch for, the answer
/// is unknown.
namespace vkfd::query {

Known<Support> bufferSupport(const Device& device, const VkBufferCreateInfo& info,
                             VkExternalMemoryHandleTypeFlagBits type);

/// The best answer for a range of ordinary buffers and images.
Known<Support> commonSupport(Device& device, VkExternalMemoryHandleTypeFlagBits type);

Known<Support> semaphoreSupport(const Device& device, VkExternalSemaphoreHandleTypeFlagBits type,
                                VkSemaphoreType semaphoreType);
Known<Support> fenceSupport(const Device& device, VkExternalFenceHandleTypeFlagBits type);

}  // namespace vkfd::query
