#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace vkfd {

struct Frame {
    std::string function;
    std::string file;
    int line = 0;
    std::string module;
    uintptr_t offset = 0;
};

/// Code addresses, innermost first. Capturing allocates nothing and is safe in a signal handler.
struct Stack {
    std::array<uintptr_t, 24> addresses{};
    uint8_t size = 0;
    bool isInSignalHandler = false;

    static Stack capture();

    /// Without the layer's own frames. Slow: it reads debug information.
    std::vector<Frame> symbolize() const;
};

}  // namespace vkfd
