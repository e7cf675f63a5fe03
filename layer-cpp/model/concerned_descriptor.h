#pragma once

namespace vkfd {

/// A note on an event outside Vulkan: the descriptor that its findings are about.
struct ConcernedDescriptor {
    int fd = -1;
};

}  // namespace vkfd
