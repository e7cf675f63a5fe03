#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

/// Numbers in strings of bytes that cross processes. A fixed one is big-endian. A variable one is unsigned LEB128.
namespace vkfd {

using Bytes = std::vector<uint8_t>;

inline void appendFixed(Bytes& bytes, uint64_t value, size_t size) {
    while (size-- > 0) bytes.push_back(static_cast<uint8_t>(value >> 8 * size));
}

inline void appendVariable(Bytes& bytes, uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes.push_back(static_cast<uint8_t>(value | 0x80));
    bytes.push_back(static_cast<uint8_t>(value));
}

/// Reads untrusted bytes. What is missing or out of range reads as zero, and leaves the reader broken.
class ByteReader {
  public:
    explicit ByteReader(std::span<const uint8_t> bytes) : rest_(bytes) {}

    bool isBroken() const { return isBroken_; }
    std::span<const uint8_t> rest() const { return rest_; }

    std::span<const uint8_t> take(size_t size) {
        isBroken_ |= size > rest_.size();
        const auto taken = rest_.first(std::min(size, rest_.size()));
        rest_ = rest_.subspan(taken.size());
        return taken;
    }

    uint64_t fixed(size_t size) {
        uint64_t value = 0;
        for (const uint8_t byte : take(size)) value = value << 8 | byte;
        return isBroken_ ? 0 : value;
    }

    uint64_t variable(uint64_t max = UINT64_MAX) {
        uint64_t value = 0;
        for (int shift = 0; shift < 64; shift += 7) {
            const uint64_t byte = fixed(1);
            value |= (byte & 0x7f) << shift;
            if (byte >= 0x80) continue;
            if (!isBroken_ && value <= max) return value;
            break;
        }
        isBroken_ = true;
        return 0;
    }

  private:
    std::span<const uint8_t> rest_;
    bool isBroken_ = false;
};

}  // namespace vkfd
