#include "model/ownership/census.h"

#include <algorithm>
#include <climits>
#include <vector>

#include "model/ownership/reserved.h"
#include "os/descriptors.h"
#include "os/process.h"

namespace vkfd {

size_t Census::total() const {
    size_t sum = reserved;
    for (const auto& [kind, count] : counts) sum += count;
    return sum;
}

size_t Census::shareable() const {
    size_t sum = 0;
    for (const auto& [kind, count] : counts) {
        if (canHoldPayload(kind)) sum += count;
    }
    return sum;
}

std::string Census::inWords() const {
    std::vector<std::pair<FileKind, size_t>> mostFirst(counts.begin(), counts.end());
    std::stable_sort(mostFirst.begin(), mostFirst.end(), [](auto a, auto b) { return a.second > b.second; });
    std::string text;
    for (const auto& [kind, count] : mostFirst) {
        std::string name(nameOf(kind));
        if (count != 1) name = kind == FileKind::directory ? "directories" : name.append("s");
        text += (text.empty() ? "" : ", ") + std::to_string(count) + " " + name;
    }
    return reserved == 0 ? text : text + ", and " + std::to_string(reserved) + " that vkfd holds";
}

Known<Census> takeCensusIfCrowded() {
    const auto limit = static_cast<int>(std::min<uint64_t>(openFileLimit(), INT_MAX));
    const int mark = limit / 3 * 2;
    if (!isOpen(mark) && !isOpen(mark + 1)) return unknown;

    Census census{static_cast<uint64_t>(limit)};
    for (int fd = 0; fd < limit; ++fd) {
        const Known<FileInfo> file = inspect(fd);
        if (file && file->kind == FileKind::closed) continue;
        // A sandbox can keep the kinds of anonymous file from being told apart.
        ++(reserved::holds(fd) ? census.reserved : census.counts[file ? file->kind : FileKind::anonymous]);
    }
    return census;
}

}  // namespace vkfd
