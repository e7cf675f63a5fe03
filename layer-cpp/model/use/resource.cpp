#include "model/use/resource.h"

#include "base/bits.h"
#include "base/chain.h"

namespace vkfd::usage {

Traits Traits::of(const VkBufferCreateInfo& info) {
    constexpr VkBufferUsageFlags followed = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                            VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
                                            VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                            VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    // Another chained struct may stand in for the usage.
    const bool hasPlainUsage = allInChain(info.pNext, [](VkStructureType sType) {
        return sType == VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO;
    });
    return {.isConcurrent = info.sharingMode == VK_SHARING_MODE_CONCURRENT,
            .allowsUnseenWrites = !hasPlainUsage || !has(followed, info.usage),
            .bufferSize = info.size};
}

Traits Traits::of(const VkImageCreateInfo& info) {
    constexpr VkImageUsageFlags attachment =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    constexpr VkImageUsageFlags followed = attachment | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                           VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                           VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    return {.isConcurrent = info.sharingMode == VK_SHARING_MODE_CONCURRENT,
            .allowsUnseenWrites = info.usage == 0 || !has(followed, info.usage),
            .allowsAttachment = overlaps(info.usage, attachment),
            .isOptimal = info.tiling == VK_IMAGE_TILING_OPTIMAL,
            .levelCount = info.mipLevels,
            .layerCount = info.arrayLayers};
}

}  // namespace vkfd::usage
