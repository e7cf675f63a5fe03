#pragma once

#include "harness/memory.h"

inline constexpr uint64_t linearModifier = 0;
inline constexpr uint64_t tiledByAnotherVendor = 0x0100000000000001;

/// A valid image with a modifier, for a case to spoil.
struct Modified {
    enum class By { list, layout };

    explicit Modified(By by, const GpuOptions& options = {}) : gpu(options) {
        info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        info.pNext = by == By::list ? static_cast<const void*>(&list) : &given;
    }

    VkImage create() { return createImage(gpu, dmaBuf, info); }

    Gpu gpu;
    uint64_t modifiers[2] = {linearModifier, tiledByAnotherVendor};
    VkImageDrmFormatModifierListCreateInfoEXT list{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT), nullptr, 1,
                                                   modifiers};
    VkSubresourceLayout layouts[2] = {{.rowPitch = 256}, {.offset = 4096, .rowPitch = 256}};
    VkImageDrmFormatModifierExplicitCreateInfoEXT given{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT),
                                                        nullptr, linearModifier, 1, layouts};
    VkImageCreateInfo info = imageInfo(64);
};
