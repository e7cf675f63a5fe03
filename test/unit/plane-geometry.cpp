// Compares what is said of every pair of small linear planes with the bytes that they really have.
#include <bitset>
#include <cstdio>
#include <cstdlib>

#include "model/descriptions/geometry.h"

using namespace vkfd;

namespace {

using ByteSet = std::bitset<64>;

std::vector<std::pair<Plane, ByteSet>> smallPlanes() {
    std::vector<std::pair<Plane, ByteSet>> planes;
    for (uint64_t shape = 0; shape < 16 * 8 * 4 * 4; ++shape) {
        const Plane::Rows rows{shape % 4 + 1, shape / 4 % 4 + 1};
        const Plane plane{.start = shape / 128, .rowPitch = shape / 16 % 8 + 1, .rows = rows};
        if (plane.rowPitch < rows.bytesInEach) continue;
        ByteSet bytes;
        for (uint64_t each = 0; each < rows.count * rows.bytesInEach; ++each)
            bytes.set(plane.start + each / rows.bytesInEach * plane.rowPitch + each % rows.bytesInEach);
        planes.emplace_back(plane, bytes);
    }
    return planes;
}

void expect(bool holds) {
    if (!holds) std::abort();
}

}  // namespace

int main() {
    const auto planes = smallPlanes();
    int overlaps = 0, crops = 0;
    for (const auto& [plane, bytes] : planes) {
        expect(bytes[plane.span().end - 1] && (bytes >> plane.span().end).none());
        for (const auto& [other, otherBytes] : planes) {
            const bool sharesBytes = (bytes & otherBytes).any();
            const bool isInside = (bytes & ~otherBytes).none();
            // Neither is ever claimed wrongly. With one pitch, an overlap is never missed either.
            expect(plane.sharesBytesWith(other) ? sharesBytes : !sharesBytes || plane.rowPitch != other.rowPitch);
            expect(!plane.liesWithin(other) || isInside);
            overlaps += plane.sharesBytesWith(other) ? 1 : 0;
            crops += plane.liesWithin(other) ? 1 : 0;
        }
    }
    std::printf("%d %d", overlaps, crops);
}
