#pragma once

#include <map>
#include <string>

#include "os/inspect.h"

namespace vkfd {

/// What the process has open.
struct Census {
    uint64_t limit = 0;
    std::map<FileKind, size_t> counts{};
    /// The numbers that the layer holds after imports.
    size_t reserved = 0;

    size_t total() const;
    /// Of the kinds that a payload travels as.
    size_t shareable() const;
    /// `170 dma-bufs, 3 pipes, 1 socket`
    std::string inWords() const;
};

/// Nothing, and cheap, unless numbers at two thirds of the limit are in use. The lowest free number is always taken
/// first, so until then there is room.
Known<Census> takeCensusIfCrowded();

}  // namespace vkfd
