#pragma once

#include "model/device.h"

namespace vkfd::query {

struct Requirements {
    VkDeviceSize size;
    VkDeviceSize alignment;
    uint32_t memoryTypeBits;
    Known<bool> isDedicated;
};

/// The handle must be alive. A `plane` of 0 is the whole image, which must then not be disjoint.
Known<Requirements> bufferRequirements(const Device& device, VkBuffer buffer);
Known<Requirements> imageRequirements(const Device& device, VkImage image, VkImageAspectFlagBits plane);

}  // namespace vkfd::query
