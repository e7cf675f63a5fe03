#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace vkfd {

/// A lock on the bytes from `first` to `last`, both included.
struct LockRange {
    uint64_t first = 0;
    uint64_t last = 0;

    bool touches(LockRange other) const { return first <= other.last && other.first <= last; }

    friend bool operator==(const LockRange&, const LockRange&) = default;
};

/// The locks of an open file description, from the text of /proc/PID/fdinfo/N.
std::vector<LockRange> locksInFdinfo(std::string_view fdinfo);

}  // namespace vkfd
