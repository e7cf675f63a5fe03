#include "facts/resources.h"

#include "base/lists.h"
#include "facts/driver/capabilities.h"
#include "facts/driver/image_questions.h"
#include "facts/driver/modifiers.h"
#include "generated/formats.h"

namespace vkfd::facts {
namespace {

/// Several rules look at each binding; the driver is asked once.
struct SeenRequirements {
    Object resource;
    VkImageAspectFlagBits plane;
    Known<query::Requirements> answer;
};

Known<Support> supportOfKind(const Device& device, VkObjectType objectType, const ResourceKind& kind,
                             VkExternalMemoryHandleTypeFlagBits type) {
    if (objectType == VK_OBJECT_TYPE_BUFFER) {
        auto info = blank<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
        info.flags = kind.flags;
        info.usage = kind.usage;
        return query::bufferSupport(device, info, type);
    }
    auto info = blank<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    info.flags = kind.flags;
    info.usage = kind.usage;
    info.imageType = kind.imageType;
    info.format = kind.format;
    info.tiling = kind.tiling;
    return query::ImageQuestions(device, info).support(type);
}

}  // namespace

Known<bool> ResourceFacts::hasPlanarFormat() const {
    const FormatInfo* info = findFormat(format().value_or(VK_FORMAT_UNDEFINED));
    return info != nullptr ? Known<bool>(info->planeCount > 1) : unknown;
}

Known<uint64_t> ResourceFacts::modifier() const {
    if (tiling() != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) return unknown;
    return query::chosenModifier(call_.device(), handleOf<VkImage>(resource_.id));
}

Known<uint32_t> ResourceFacts::memoryPlaneCount() const {
    const Known<uint64_t> chosen = modifier();
    const Known<VkFormat> ownFormat = format();
    return chosen && ownFormat ? query::memoryPlaneCount(call_.device(), *ownFormat, *chosen) : unknown;
}

Known<bool> ResourceFacts::hasMemoryPlane(VkImageAspectFlags aspect) const {
    constexpr VkImageAspectFlags planes[] = {
        VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT, VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT,
        VK_IMAGE_ASPECT_MEMORY_PLANE_2_BIT_EXT, VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT};
    const auto* found = std::find(std::begin(planes), std::end(planes), aspect);
    if (found == std::end(planes)) return false;
    if (found == std::begin(planes)) return true;
    const Known<uint32_t> planeCount = memoryPlaneCount();
    return planeCount ? Known<bool>(static_cast<uint32_t>(found - planes) < *planeCount) : unknown;
}

SupportFacts ResourceFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    const Known<Support> declared = call_.ask([&](DeviceState& state) {
        const ResourceState* found = findIn(state);
        return found != nullptr ? found->support.find(type) : unknown;
    });
    if (declared) return {declared};
    const Known<ResourceKind> kind = read(&ResourceState::kind);
    return {kind ? supportOfKind(call_.device(), resource_.type, *kind, type) : unknown};
}

bool ResourceFacts::mayAskForRequirements(VkImageAspectFlagBits plane) const {
    // This keeps dead handles and swapchain images from the driver.
    if (!externalTypes()) return false;
    // Where the layer cannot tell whether an image is disjoint, the program's way of binding it does.
    if (isDisjoint() == (plane == 0)) return false;
    return plane == 0 || tiling() != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT || hasMemoryPlane(plane) == true;
}

Known<query::Requirements> ResourceFacts::requirements(VkImageAspectFlagBits plane) const {
    auto& seen = call_.note<std::optional<SeenRequirements>>();
    if (seen && seen->resource == resource_ && seen->plane == plane) return seen->answer;
    Known<query::Requirements> answer;
    if (mayAskForRequirements(plane)) {
        answer = resource_.type == VK_OBJECT_TYPE_BUFFER
                     ? query::bufferRequirements(call_.device(), handleOf<VkBuffer>(resource_.id))
                     : query::imageRequirements(call_.device(), handleOf<VkImage>(resource_.id), plane);
    }
    seen = {resource_, plane, answer};
    return answer;
}

Known<bool> BoundFacts::allowsMemoryType(uint32_t index) const {
    const Known<uint32_t> allowed = memoryTypeBits();
    return allowed ? Known<bool>(contains(BitPositions(*allowed), index)) : unknown;
}

}  // namespace vkfd::facts
