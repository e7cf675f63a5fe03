#pragma once

#include <optional>
#include <vector>

#include "generated/api.h"
#include "model/use/contents.h"
#include "model/use/mark.h"

namespace vkfd::usage {

/// What never changes about a buffer or an image.
struct Traits {
    bool isConcurrent = false;
    /// Its usage lets shaders, or commands that the layer does not follow, write it.
    bool allowsUnseenWrites = false;
    bool allowsAttachment = false;
    bool isOptimal = false;
    VkDeviceSize bufferSize = 0;
    uint32_t levelCount = 1;
    uint32_t layerCount = 1;

    static Traits of(const VkBufferCreateInfo& info);
    static Traits of(const VkImageCreateInfo& info);
};

struct Binding {
    uint64_t memory = 0;
    Range range;
};

/// A buffer or an image that was made for external memory. It is shared once it has a binding.
struct Resource {
    Traits traits;
    /// One for each plane of a disjoint image.
    std::vector<Binding> bindings;
    std::optional<Mark> mark;
};

}  // namespace vkfd::usage
