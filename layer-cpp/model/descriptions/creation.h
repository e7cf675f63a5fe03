#pragma once

#include "model/descriptions/description.h"

namespace vkfd {

/// What the parameters and their chain say. An image has a layout only if they give one.
ResourceDescription descriptionOf(const VkBufferCreateInfo& info);
ResourceDescription descriptionOf(const VkImageCreateInfo& info);

PlaneLayout planeLayoutOf(const VkSubresourceLayout& layout, uint32_t arrayLayers, uint32_t depth);

}  // namespace vkfd
