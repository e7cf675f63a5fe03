#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace vkfd {

struct Frame {
    std::string function{};
    std::string file{};
    int line = 0;
    std::string module{};
    /// The address in the module's file, as addr2line takes it.
    uintptr_t offset = 0;
    std::string buildId{};

    friend bool operator==(const Frame&, const Frame&) = default;
};

/// Code addresses outside the layer, innermost first. Capturing allocates nothing and is safe in a signal handler.
struct Stack {
    std::array<uintptr_t, 24> addresses{};
    uint8_t size = 0;
    bool isInSignalHandler = false;

    /// A call site that was seen lately is recognized, and not unwound again.
    static Stack capture();

    /// Without the C library's start-up frames. The first look at a module is slow: it reads debug information.
    std::vector<Frame> symbolize() const;

    /// The same with only modules, offsets and exported names, which is quick.
    std::vector<Frame> locate() const;

    friend bool operator==(const Stack&, const Stack&) = default;

    /// Any order will do for a map, so this is a quick one.
    friend std::weak_ordering operator<=>(const Stack& a, const Stack& b) {
        if (a.size != b.size) return a.size <=> b.size;
        return std::memcmp(a.addresses.data(), b.addresses.data(), a.size * sizeof(uintptr_t)) <=> 0;
    }
};

}  // namespace vkfd
