#pragma once

#include <cstdint>

namespace vkfd {

enum class Severity : uint8_t { error, warning };

/// What is the same in every finding with one id. All of them are generated.
struct Message {
    const char* id;
    uint32_t number;
    Severity severity;
    const char* text;
    /// Empty if the requirement is not quoted from the specification.
    const char* url;
    /// The fault is the driver's, and not the program's.
    bool blamesDriver;
};

}  // namespace vkfd
