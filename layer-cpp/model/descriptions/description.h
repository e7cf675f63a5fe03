#pragma once

#include <vulkan/vulkan_core.h>

#include <vector>

#include "base/bytes.h"
#include "base/known.h"

/// What a buffer or image in shared memory is, in a form that both sides can compare.
namespace vkfd {

/// DRM_FORMAT_MOD_LINEAR. An image with linear tiling is described with it too.
inline constexpr uint64_t linearModifier = 0;

struct PlaneLayout {
    /// From where the image, or this plane of a disjoint one, is bound.
    uint64_t offset = 0;
    uint64_t rowPitch = 0;
    /// Between array layers or depth slices; 0 if there is one.
    uint64_t layerPitch = 0;

    friend bool operator==(const PlaneLayout&, const PlaneLayout&) = default;
};

struct ImageLayout {
    static constexpr size_t maxPlanes = 4;

    uint64_t modifier = linearModifier;
    std::vector<PlaneLayout> planes{};

    friend bool operator==(const ImageLayout&, const ImageLayout&) = default;
};

/// A set of formats, in a bounded size.
struct ViewFormats {
    static constexpr size_t maxListed = 6;

    /// The lowest ones, in order.
    std::vector<VkFormat> listed;
    uint32_t unlistedCount = 0;
    uint32_t unlistedDigest = 0;

    friend bool operator==(const ViewFormats&, const ViewFormats&) = default;
};

struct ResourceDescription {
    bool isImage = false;
    /// With what the chain puts in their place. Unknown if it has a struct that might.
    Known<uint64_t> flags;
    Known<uint64_t> usage;
    VkSharingMode sharingMode = VK_SHARING_MODE_EXCLUSIVE;

    uint64_t bufferSize = 0;

    VkImageType imageType = VK_IMAGE_TYPE_1D;
    VkFormat format = VK_FORMAT_UNDEFINED;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t depth = 0;
    uint32_t mipLevels = 0;
    uint32_t arrayLayers = 0;
    uint32_t samples = 0;
    VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL;
    /// 0 unless the chain gives one that differs from `usage`.
    uint64_t stencilUsage = 0;
    /// Empty unless the format is mutable.
    ViewFormats viewFormats;
    /// An optimal image has none.
    Known<ImageLayout> layout;

    friend bool operator==(const ResourceDescription&, const ResourceDescription&) = default;
};

/// A resource, and the bytes of its memory that it has.
struct PlacedResource {
    ResourceDescription resource;
    uint64_t offset = 0;
    uint64_t size = 0;
    /// The one plane of a disjoint image that is there.
    std::optional<uint32_t> plane = std::nullopt;

    friend bool operator==(const PlacedResource&, const PlacedResource&) = default;
};

/// For an origin annex. docs/origin-record.md describes the bytes.
Bytes encode(const PlacedResource& placed);

/// Another process wrote the bytes, so nothing about them is trusted.
Known<PlacedResource> decodeResource(std::span<const uint8_t> bytes);

}  // namespace vkfd
