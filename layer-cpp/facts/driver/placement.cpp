#include "facts/driver/placement.h"

#include "base/bits.h"
#include "base/chain.h"
#include "base/lists.h"
#include "facts/driver/modifiers.h"
#include "facts/memory.h"
#include "generated/formats.h"
#include "model/descriptions/creation.h"
#include "model/descriptions/geometry.h"
#include "model/descriptions/shared_memory.h"

namespace vkfd::query {
namespace {

std::optional<uint32_t> planeIndexOf(VkImageAspectFlagBits aspect) {
    if (aspect == 0) return std::nullopt;
    const uint32_t first = aspect >= VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT ? VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT
                                                                            : VK_IMAGE_ASPECT_PLANE_0_BIT;
    return static_cast<uint32_t>(std::countr_zero<uint32_t>(aspect) - std::countr_zero(first));
}

/// The aspects to ask for the layout of are `count` bits in a row.
struct PlaneAspects {
    uint64_t modifier;
    VkImageAspectFlags first;
    uint32_t count;
};

Known<PlaneAspects> linearAspects(VkFormat format) {
    const FormatInfo* info = findFormat(format);
    if (info == nullptr || !info->isColor) return unknown;
    if (info->planeCount == 0) return PlaneAspects{linearModifier, VK_IMAGE_ASPECT_COLOR_BIT, 1};
    return PlaneAspects{linearModifier, VK_IMAGE_ASPECT_PLANE_0_BIT, info->planeCount};
}

Known<PlaneAspects> modifierAspects(Device& device, VkImage image, VkFormat format) {
    const Known<uint64_t> modifier = chosenModifier(device, image);
    const Known<uint32_t> planeCount = modifier ? memoryPlaneCount(device, format, *modifier) : unknown;
    if (!modifier || !planeCount) return unknown;
    return PlaneAspects{*modifier, VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT, *planeCount};
}

Known<ImageLayout> realLayout(Device& device, VkImage handle, const ResourceDescription& image) {
    Known<PlaneAspects> aspects;
    if (image.tiling == VK_IMAGE_TILING_LINEAR) aspects = linearAspects(image.format);
    if (image.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT)
        aspects = modifierAspects(device, handle, image.format);
    if (!aspects || aspects->count > ImageLayout::maxPlanes || device.next.vkGetImageSubresourceLayout == nullptr)
        return unknown;

    const bool isDisjoint = has(image.flags.value_or(0), VK_IMAGE_CREATE_DISJOINT_BIT);
    ImageLayout layout{aspects->modifier};
    for (uint32_t index = 0; index < aspects->count; ++index) {
        const VkImageSubresource subresource{aspects->first << index, 0, 0};
        VkSubresourceLayout plane{};
        device.next.vkGetImageSubresourceLayout(device.handle, handle, &subresource, &plane);
        // lavapipe has every plane at 0 until the image is bound.
        const auto isThere = [&](const PlaneLayout& other) { return other.offset == plane.offset; };
        if (!isDisjoint && anyOf(layout.planes, isThere)) return unknown;
        layout.planes.push_back(planeLayoutOf(plane, image.arrayLayers, image.depth));
    }
    return layout;
}

}  // namespace

Place placeOf(const VkBindImageMemoryInfo& info) {
    const auto* plane = findInChain<VkBindImagePlaneMemoryInfo>(info.pNext);
    return {object(VK_OBJECT_TYPE_IMAGE, info.image), idOf(info.memory), info.memoryOffset,
            plane != nullptr ? plane->planeAspect : VkImageAspectFlagBits()};
}

Place placeOf(const VkBindBufferMemoryInfo& info) {
    return {object(VK_OBJECT_TYPE_BUFFER, info.buffer), idOf(info.memory), info.memoryOffset};
}

Known<PlacedResource> asGiven(Call& call, const Place& place) {
    const auto description = call.ask([&](DeviceState& state) { return findDescription(state, place.resource); });
    if (!description) return unknown;
    return PlacedResource{*description, place.offset, 0, planeIndexOf(place.plane)};
}

Known<PlacedResource> asPlaced(Call& call, const Place& place) {
    Known<PlacedResource> placed = asGiven(call, place);
    if (!placed) return unknown;
    ResourceDescription& resource = placed->resource;
    // Without the driver's answer, it is only known to have its first byte.
    placed->size = resource.isImage
                       ? facts::ResourceFacts(call, place.resource).requiredPlaneSize(place.plane).value_or(1)
                       : resource.bufferSize;
    if (resource.isImage && !resource.layout)
        resource.layout = realLayout(call.device(), handleOf<VkImage>(place.resource.id), resource);
    return placed;
}

}  // namespace vkfd::query
