#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace vkfd {

constexpr bool has(uint64_t flags, uint64_t wanted) { return (flags & wanted) == wanted; }
constexpr bool overlaps(uint64_t flags, uint64_t other) { return (flags & other) != 0; }
constexpr bool isOneBit(uint64_t value) { return std::has_single_bit(value); }

/// A range of the bits that are set in a mask, as masks or as their positions.
template <class Element, bool asPositions = false>
class SetBits {
  public:
    explicit SetBits(uint64_t mask = 0) : rest_(mask) {}

    SetBits begin() const { return *this; }
    std::nullptr_t end() const { return nullptr; }
    bool operator!=(std::nullptr_t) const { return rest_ != 0; }
    void operator++() { rest_ &= rest_ - 1; }
    Element operator*() const {
        const int position = std::countr_zero(rest_);
        return static_cast<Element>(asPositions ? static_cast<uint64_t>(position) : uint64_t{1} << position);
    }

  private:
    uint64_t rest_;
};

using BitPositions = SetBits<uint32_t, true>;

template <class Bit>
SetBits<Bit> bits(uint64_t flags) {
    return SetBits<Bit>(flags);
}

}  // namespace vkfd
