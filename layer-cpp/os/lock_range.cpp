#include "os/lock_range.h"

#include "base/strings.h"

namespace vkfd {

// A line is like `lock: 1: OFDLCK ADVISORY READ -1 00:01:2051 4611686018427387904 EOF`.
std::vector<LockRange> locksInFdinfo(std::string_view fdinfo) {
    std::vector<LockRange> locks;
    for (const std::string_view line : split(fdinfo, "\n")) {
        if (!line.starts_with("lock:")) continue;
        const std::vector<std::string_view> words = split(line, " \t");
        if (words.size() < 9 || words[2] != "OFDLCK") continue;
        locks.push_back({parseInteger<uint64_t>(words[words.size() - 2]).value_or(0),
                         parseInteger<uint64_t>(words.back()).value_or(UINT64_MAX)});
    }
    return locks;
}

}  // namespace vkfd
