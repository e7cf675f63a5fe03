#pragma once

#include <cerrno>
#include <new>

#include "os/sandbox.h"

namespace vkfd {

/// Runs the layer's work outside a Vulkan call, so that the program sees neither its `errno` nor its lack of memory.
void unnoticed(const auto& work) {
    const int error = errno;
    sandbox::forgetAnswer();
    try {
        work();
    } catch (const std::bad_alloc&) {
        // There is no memory to tell anyone with.
    }
    errno = error;
}

}  // namespace vkfd
