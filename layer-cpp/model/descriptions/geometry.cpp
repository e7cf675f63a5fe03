#include "model/descriptions/geometry.h"

#include "generated/formats.h"

namespace vkfd {
namespace {
namespace geometry {

uint64_t sum(uint64_t a, uint64_t b) { return a > UINT64_MAX - b ? UINT64_MAX : a + b; }
uint64_t product(uint64_t a, uint64_t b) { return b != 0 && a > UINT64_MAX / b ? UINT64_MAX : a * b; }
uint64_t dividedUp(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

Known<Plane::Rows> rowsOf(const ResourceDescription& image, uint32_t index) {
    const FormatInfo* format = findFormat(image.format);
    if (format == nullptr || !format->isColor || image.width == 0 || image.height == 0) return unknown;
    if (index >= formatPlaneCount(image.format)) return unknown;
    const FormatPlane plane = format->planeCount == 0 ? FormatPlane{image.format, 1, 1} : format->planes[index];
    const FormatInfo* texels = findFormat(plane.format);
    if (texels == nullptr) return unknown;
    const uint64_t columns = dividedUp(dividedUp(image.width, plane.widthDivisor), texels->blockWidth);
    return Plane::Rows{dividedUp(dividedUp(image.height, plane.heightDivisor), texels->blockHeight),
                       columns * texels->blockSize};
}

}  // namespace geometry
}  // namespace

ByteRange Plane::span() const {
    using geometry::product, geometry::sum;
    if (!rows) return {start, sum(start, 1)};
    const uint64_t lastRow = sum(product(layerCount - 1, layerPitch), product(rows->count - 1, rowPitch));
    return {start, sum(start, sum(lastRow, rows->bytesInEach))};
}

bool Plane::sharesBytesWith(const Plane& other) const {
    if (start == other.start) return true;
    const Plane& first = start < other.start ? *this : other;
    const Plane& second = start < other.start ? other : *this;
    if (!first.rows || !second.rows || first.rowPitch == 0) return false;

    // The second's first row is enough to look at: it starts in a row of the first, or runs into the next.
    const uint64_t row = (second.start - first.start) / first.rowPitch;
    const uint64_t column = (second.start - first.start) % first.rowPitch;
    const bool startsInRow = row < first.rows->count && column < first.rows->bytesInEach;
    return startsInRow || (row < first.rows->count - 1 && second.rows->bytesInEach > first.rowPitch - column);
}

bool Plane::liesWithin(const Plane& other) const {
    using geometry::product, geometry::sum;
    if (!rows || !other.rows || start < other.start || other.rowPitch == 0) return false;
    if (rows->count > 1 && (rowPitch == 0 || rowPitch % other.rowPitch != 0)) return false;
    const uint64_t row = (start - other.start) / other.rowPitch;
    const uint64_t column = (start - other.start) % other.rowPitch;
    return sum(column, rows->bytesInEach) <= other.rows->bytesInEach &&
           sum(row, product(rows->count - 1, rowPitch / other.rowPitch)) < other.rows->count;
}

std::vector<Plane> planesOf(const PlacedResource& placed) {
    const ResourceDescription& image = placed.resource;
    std::vector<Plane> planes;
    if (!image.layout) return planes;
    const auto count = static_cast<uint32_t>(image.layout->planes.size());
    for (uint32_t index = 0; index < count; ++index) {
        if (placed.plane.value_or(index) != index) continue;
        const PlaneLayout& layout = image.layout->planes[index];
        planes.push_back({index, count, geometry::sum(placed.offset, layout.offset), layout.rowPitch, layout.layerPitch,
                          std::max({image.arrayLayers, image.depth, 1u}),
                          image.layout->modifier == linearModifier ? geometry::rowsOf(image, index) : unknown});
    }
    return planes;
}

ByteRange bytesOf(const PlacedResource& placed) {
    const std::vector<Plane> planes = planesOf(placed);
    ByteRange bytes{planes.empty() ? placed.offset : UINT64_MAX, geometry::sum(placed.offset, placed.size)};
    for (const Plane& plane : planes)
        bytes = {std::min(bytes.begin, plane.start), std::max(bytes.end, plane.span().end)};
    return bytes;
}

uint32_t formatPlaneCount(VkFormat format) {
    const FormatInfo* info = findFormat(format);
    return info != nullptr ? std::max<uint32_t>(info->planeCount, 1) : 1;
}

}  // namespace vkfd
