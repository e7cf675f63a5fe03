#include "facts/driver/requirements.h"

namespace vkfd::query {
namespace {

Requirements askWithDedication(const Device& device, auto ask, const auto& question) {
    const bool hasDedication =
        device.api.version >= VK_API_VERSION_1_1 || device.api.enables("VK_KHR_dedicated_allocation");
    auto dedicated = blank<VkMemoryDedicatedRequirements>(VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS);
    VkMemoryRequirements2 answer{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, hasDedication ? &dedicated : nullptr, {}};
    ask(device.handle, &question, &answer);
    const auto& [size, alignment, memoryTypeBits] = answer.memoryRequirements;
    return {size, alignment, memoryTypeBits,
            hasDedication ? Known<bool>(dedicated.requiresDedicatedAllocation != VK_FALSE) : unknown};
}

Requirements askPlainly(const Device& device, auto ask, auto resource) {
    VkMemoryRequirements answer{};
    ask(device.handle, resource, &answer);
    return {answer.size, answer.alignment, answer.memoryTypeBits, unknown};
}

}  // namespace

Known<Requirements> bufferRequirements(const Device& device, VkBuffer buffer) {
    const auto ask = device.api.pick(VK_API_VERSION_1_1, device.next.vkGetBufferMemoryRequirements2,
                                     "VK_KHR_get_memory_requirements2", device.next.vkGetBufferMemoryRequirements2KHR);
    if (ask == nullptr) return askPlainly(device, device.next.vkGetBufferMemoryRequirements, buffer);
    return askWithDedication(
        device, ask,
        VkBufferMemoryRequirementsInfo2{VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, nullptr, buffer});
}

Known<Requirements> imageRequirements(const Device& device, VkImage image, VkImageAspectFlagBits plane) {
    const auto ask = device.api.pick(VK_API_VERSION_1_1, device.next.vkGetImageMemoryRequirements2,
                                     "VK_KHR_get_memory_requirements2", device.next.vkGetImageMemoryRequirements2KHR);
    if (ask == nullptr)
        return plane == 0 ? Known<Requirements>(askPlainly(device, device.next.vkGetImageMemoryRequirements, image))
                          : unknown;
    const VkImagePlaneMemoryRequirementsInfo ofPlane{VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, nullptr,
                                                     plane};
    const VkImageMemoryRequirementsInfo2 question{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                                  plane != 0 ? &ofPlane : nullptr, image};
    return askWithDedication(device, ask, question);
}

}  // namespace vkfd::query
