#pragma once

#include "model/descriptions/description.h"

/// Where in memory an image's bytes are. Every number may come from a faulty program or another process, so sums and
/// products stop at the largest number instead of wrapping around.
namespace vkfd {

/// From `begin` up to, but without, `end`.
struct ByteRange {
    uint64_t begin = 0;
    uint64_t end = 0;

    bool overlaps(ByteRange other) const { return begin < other.end && other.begin < end; }
};

/// One memory plane.
struct Plane {
    /// The texel blocks of the first layer and level.
    struct Rows {
        uint64_t count = 0;
        uint64_t bytesInEach = 0;
    };

    uint32_t index = 0;
    /// How many memory planes its image has.
    uint32_t siblingCount = 0;
    /// From the start of the memory.
    uint64_t start = 0;
    uint64_t rowPitch = 0;
    uint64_t layerPitch = 0;
    uint64_t layerCount = 1;
    /// Only a linear plane's bytes lie in rows.
    Known<Rows> rows;

    /// The bytes that it is certain to reach across: only the first, unless it is linear.
    ByteRange span() const;
    /// Two planes may take turns within each row without sharing a byte.
    bool sharesBytesWith(const Plane& other) const;
    /// Whether its rows are a rectangle of the other's, or of every n-th of them.
    bool liesWithin(const Plane& other) const;
};

/// None if the layout is unknown.
std::vector<Plane> planesOf(const PlacedResource& placed);

/// An image whose planes are said to start further on does not use the bytes before them.
ByteRange bytesOf(const PlacedResource& placed);

/// 1 for a format that is not multi-planar, or that the registry lacks.
uint32_t formatPlaneCount(VkFormat format);

}  // namespace vkfd
