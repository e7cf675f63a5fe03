#include "model/use/barrier.h"

#include "base/bits.h"

namespace vkfd::usage {
namespace {

constexpr VkAccessFlags2 deviceReads =
    VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT | VK_ACCESS_2_INDEX_READ_BIT | VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT |
    VK_ACCESS_2_UNIFORM_READ_BIT | VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT | VK_ACCESS_2_SHADER_READ_BIT |
    VK_ACCESS_2_SHADER_SAMPLED_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_READ_BIT | VK_ACCESS_2_TRANSFER_READ_BIT;

/// A bit that is not listed, such as an extension's, counts as a write.
bool mayWrite(VkAccessFlags2 access) {
    return !has(deviceReads | VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_HOST_READ_BIT, access);
}

bool isOutside(uint32_t family) { return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT; }

bool isReadOnly(VkImageLayout layout) {
    switch (layout) {
        case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
        case VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL:
        case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
        case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
        case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
        case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
            return true;
        default:
            return false;
    }
}

bool leadsToUnseenWrites(const Barrier& barrier, const Traits& traits) {
    return traits.allowsUnseenWrites && !isReadOnly(barrier.newLayout) && mayWrite(barrier.targetAccess);
}

/// For a barrier that neither acquires nor releases.
Action actionWithinDevice(const Barrier& barrier, const Traits& traits) {
    const bool discards = barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED;
    const bool followsUnseenWrites = traits.allowsUnseenWrites && !discards && mayWrite(barrier.sourceAccess);
    if (followsUnseenWrites || leadsToUnseenWrites(barrier, traits)) return Action::write;

    // With no access, it only puts the image in the layout that it rests in.
    if (isReadOnly(barrier.newLayout)) return barrier.targetAccess != 0 ? Action::prepareRead : Action::none;
    if (barrier.newLayout != VK_IMAGE_LAYOUT_GENERAL) return discards ? Action::write : Action::none;
    if (mayWrite(barrier.targetAccess)) return discards && traits.allowsAttachment ? Action::write : Action::none;
    return overlaps(barrier.targetAccess, deviceReads) ? Action::prepareRead : Action::none;
}

}  // namespace

bool coversAll(const Traits& buffer, VkDeviceSize offset, VkDeviceSize size) {
    return offset == 0 && size >= buffer.bufferSize;
}

bool coversAll(const Traits& image, const VkImageSubresourceRange& range) {
    const bool hasAllAspects = has(range.aspectMask, VK_IMAGE_ASPECT_COLOR_BIT) ||
                               has(range.aspectMask, VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
    return hasAllAspects && range.baseMipLevel == 0 && range.levelCount >= image.levelCount &&
           range.baseArrayLayer == 0 && range.layerCount >= image.layerCount;
}

Step stepOf(const Barrier& barrier, const Traits& traits) {
    Step step;
    step.layout = barrier.newLayout;
    if (isOutside(barrier.sourceFamily) == isOutside(barrier.targetFamily)) {
        step.action = actionWithinDevice(barrier, traits);
    } else if (isOutside(barrier.targetFamily)) {
        // What is left of a resource that is released in part may still be used.
        step.action = barrier.coversAll ? Action::release : Action::none;
    } else {
        step.action = Action::acquire;
        step.discardsForReading = barrier.oldLayout == VK_IMAGE_LAYOUT_UNDEFINED && isReadOnly(barrier.newLayout);
        step.leadsToUnseenWrites = leadsToUnseenWrites(barrier, traits);
    }
    return step;
}

}  // namespace vkfd::usage
