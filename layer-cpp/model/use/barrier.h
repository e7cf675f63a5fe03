#pragma once

#include "model/use/resource.h"
#include "model/use/step.h"

namespace vkfd::usage {

/// What a barrier of either form says, of a buffer or an image.
struct Barrier {
    uint32_t sourceFamily;
    uint32_t targetFamily;
    VkAccessFlags2 sourceAccess;
    VkAccessFlags2 targetAccess;
    bool coversAll;
    /// A buffer is always as if in the general layout.
    VkImageLayout oldLayout = VK_IMAGE_LAYOUT_GENERAL;
    VkImageLayout newLayout = VK_IMAGE_LAYOUT_GENERAL;
};

bool coversAll(const Traits& buffer, VkDeviceSize offset, VkDeviceSize size);
bool coversAll(const Traits& image, const VkImageSubresourceRange& range);

Step stepOf(const Barrier& barrier, const Traits& traits);

}  // namespace vkfd::usage
