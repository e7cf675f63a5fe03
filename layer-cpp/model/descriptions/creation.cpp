#include "model/descriptions/creation.h"

#include "base/bits.h"
#include "base/chain.h"
#include "base/digest.h"
#include "base/lists.h"

namespace vkfd {
namespace {
namespace creation {

/// Each struct that widens a mask to 64 bits has this form. Programs chain them even if the layer's headers lack them.
struct WideMask {
    VkStructureType sType;
    const void* pNext;
    uint64_t mask;
};

constexpr auto wideBufferUsage = VkStructureType(1000470006);
constexpr auto wideImageFlags = VkStructureType(1000668001);
constexpr auto wideImageUsage = VkStructureType(1000668002);
constexpr auto wideStencilUsage = VkStructureType(1000668005);

Known<uint64_t> wideMaskIn(const void* pNext, VkStructureType sType) {
    for (const VkBaseInStructure& link : Chain(pNext)) {
        if (link.sType == sType) return reinterpret_cast<const WideMask&>(link).mask;
    }
    return unknown;
}

/// Any other struct might stand in for the flags or the usage.
bool isUnderstood(VkStructureType sType) {
    constexpr VkStructureType understood[] = {
        wideBufferUsage,
        wideImageFlags,
        wideImageUsage,
        wideStencilUsage,
        VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_BUFFER_OPAQUE_CAPTURE_ADDRESS_CREATE_INFO,
        VK_STRUCTURE_TYPE_DEDICATED_ALLOCATION_BUFFER_CREATE_INFO_NV,
        VK_STRUCTURE_TYPE_DEDICATED_ALLOCATION_IMAGE_CREATE_INFO_NV,
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
        VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_CONTROL_EXT,
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
        VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO,
        VK_STRUCTURE_TYPE_OPAQUE_CAPTURE_DESCRIPTOR_DATA_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_VIDEO_PROFILE_LIST_INFO_KHR,
    };
    return contains(understood, sType);
}

Known<uint64_t> unlessReplaced(const void* pNext, uint64_t mask) {
    return allInChain(pNext, isUnderstood) ? Known<uint64_t>(mask) : unknown;
}

Known<uint64_t> maskInEffect(const void* pNext, VkStructureType wide, uint64_t narrow) {
    const Known<uint64_t> given = wideMaskIn(pNext, wide);
    return given ? given : unlessReplaced(pNext, narrow);
}

uint64_t stencilUsageOf(const VkImageCreateInfo& info, const Known<uint64_t>& usage) {
    const auto* narrow = findInChain<VkImageStencilUsageCreateInfo>(info.pNext);
    const uint64_t given =
        wideMaskIn(info.pNext, wideStencilUsage).value_or(narrow != nullptr ? narrow->stencilUsage : 0);
    return given != usage ? given : 0;
}

ViewFormats viewFormatsOf(const VkImageCreateInfo& info) {
    const auto* list = findInChain<VkImageFormatListCreateInfo>(info.pNext);
    if (list == nullptr) return {};
    const auto given = elements(list->pViewFormats, list->viewFormatCount);
    ViewFormats formats{{given.begin(), given.end()}};
    std::vector<VkFormat>& listed = formats.listed;
    std::sort(listed.begin(), listed.end());
    listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
    if (listed.size() <= ViewFormats::maxListed) return formats;

    Digest digest;
    for (const VkFormat format : std::span(listed).subspan(ViewFormats::maxListed))
        digest.addNumbers({static_cast<uint64_t>(format)});
    formats.unlistedCount = static_cast<uint32_t>(listed.size() - ViewFormats::maxListed);
    formats.unlistedDigest = digest.folded();
    listed.resize(ViewFormats::maxListed);
    return formats;
}

Known<ImageLayout> givenLayout(const VkImageCreateInfo& info) {
    const auto* given = findInChain<VkImageDrmFormatModifierExplicitCreateInfoEXT>(info.pNext);
    if (given == nullptr || info.tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT ||
        given->drmFormatModifierPlaneCount > ImageLayout::maxPlanes) {
        return unknown;
    }
    ImageLayout layout{given->drmFormatModifier};
    for (const VkSubresourceLayout& plane : elements(given->pPlaneLayouts, given->drmFormatModifierPlaneCount))
        layout.planes.push_back(planeLayoutOf(plane, info.arrayLayers, info.extent.depth));
    return layout;
}

}  // namespace creation
}  // namespace

ResourceDescription descriptionOf(const VkBufferCreateInfo& info) {
    ResourceDescription buffer;
    buffer.flags = creation::unlessReplaced(info.pNext, info.flags);
    buffer.usage = creation::maskInEffect(info.pNext, creation::wideBufferUsage, info.usage);
    buffer.sharingMode = info.sharingMode;
    buffer.bufferSize = info.size;
    return buffer;
}

ResourceDescription descriptionOf(const VkImageCreateInfo& info) {
    ResourceDescription image;
    image.isImage = true;
    image.flags = creation::maskInEffect(info.pNext, creation::wideImageFlags, info.flags);
    image.usage = creation::maskInEffect(info.pNext, creation::wideImageUsage, info.usage);
    image.sharingMode = info.sharingMode;
    image.imageType = info.imageType;
    image.format = info.format;
    image.width = info.extent.width;
    image.height = info.extent.height;
    image.depth = info.extent.depth;
    image.mipLevels = info.mipLevels;
    image.arrayLayers = info.arrayLayers;
    image.samples = info.samples;
    image.tiling = info.tiling;
    image.stencilUsage = creation::stencilUsageOf(info, image.usage);
    if (has(image.flags.value_or(info.flags), VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT))
        image.viewFormats = creation::viewFormatsOf(info);
    image.layout = creation::givenLayout(info);
    return image;
}

PlaneLayout planeLayoutOf(const VkSubresourceLayout& layout, uint32_t arrayLayers, uint32_t depth) {
    // A pitch that the image has no use for is undefined.
    const uint64_t depthPitch = depth > 1 ? layout.depthPitch : 0;
    return {layout.offset, layout.rowPitch, arrayLayers > 1 ? layout.arrayPitch : depthPitch};
}

}  // namespace vkfd
