#pragma once

// The two sides of a shared image.

#include "harness/memory.h"

inline constexpr uint64_t linearRows = 0;

/// Where a side puts its image.
struct Placement {
    bool isDedicated = false;
    VkDeviceSize offset = 0;
};

inline constexpr Placement dedicated{.isDedicated = true};

/// What a careful exporter sends.
struct SentImage {
    int fd = -1;
    VkExternalMemoryHandleTypeFlagBits type = opaqueMemory;
    VkDeviceSize size = 0;
    uint32_t typeIndex = 0;
    /// For an image with a modifier.
    uint64_t modifier = linearRows;
    std::vector<VkSubresourceLayout> planes;
};

/// Those that the driver offers for sampled images, with their counts of planes.
std::vector<VkDrmFormatModifierPropertiesEXT> modifiersOf(const Gpu& gpu, VkFormat format);

/// The driver lays it out.
VkImage createWithModifier(Gpu& gpu, VkImageCreateInfo info, uint64_t modifier = linearRows);
VkImage createWithLayout(Gpu& gpu, VkImageCreateInfo info, const std::vector<VkSubresourceLayout>& planes,
                         uint64_t modifier = linearRows);

/// Memory that is not dedicated has room for more.
SentImage exportImage(Gpu& gpu, VkImage image, VkExternalMemoryHandleTypeFlagBits type, Placement placement = {});

/// Exports a dma-buf of a new image with a modifier.
SentImage exportWithModifier(Gpu& gpu, const VkImageCreateInfo& info, Placement placement = dedicated,
                             uint64_t modifier = linearRows);

/// Each gives null if the layer stopped the import.
VkDeviceMemory importWithoutImage(Gpu& gpu, const SentImage& sent);
VkDeviceMemory importImage(Gpu& gpu, const SentImage& sent, VkImage image, Placement placement = {});

/// With the modifier and the planes that were sent.
void importAsSent(Gpu& gpu, const SentImage& sent, const VkImageCreateInfo& info, Placement placement = dedicated);

VkImageCreateInfo imageOf(VkFormat format, uint32_t width, uint32_t height);
