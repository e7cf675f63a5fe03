#include "model/use/contents.h"

#include <algorithm>

namespace vkfd::usage {

Region& Contents::cover(Range range) {
    Region merged{range};
    Known<Owner> common;
    auto next = regions_.upper_bound(range.begin);
    for (; next != regions_.end() && next->second.range.begin < range.end; next = regions_.erase(next)) {
        const Region& part = next->second;
        merged.range = {std::min(merged.range.begin, part.range.begin), std::max(merged.range.end, part.range.end)};
        merged.hasWritableBuffer |= part.hasWritableBuffer;
        common = common.value_or(part.owner) == part.owner ? part.owner : Owner::thisDevice;
    }
    merged.owner = common.value_or(Owner::untouched);
    return regions_.emplace_hint(next, merged.range.end, merged)->second;
}

Region* Contents::regionAt(uint64_t offset) {
    const auto found = regions_.upper_bound(offset);
    return found != regions_.end() && found->second.range.begin <= offset ? &found->second : nullptr;
}

}  // namespace vkfd::usage
