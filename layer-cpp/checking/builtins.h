#pragma once

#include <bit>

#include "base/chain.h"
#include "model/call.h"

/// The built-in functions of the rule language.
namespace vkfd {

/// Holds any signed or unsigned 64-bit value, and sums of them, so that arithmetic in rules never wraps.
#ifdef __SIZEOF_INT128__
__extension__ using Exact = __int128;
#else
using Exact = long double;
#endif

constexpr Exact exact(auto value) { return static_cast<Exact>(value); }

Known<uint64_t> remainderOf(auto dividend, auto divisor) {
    if (exact(dividend) < 0 || exact(dividend) > exact(UINT64_MAX) || exact(divisor) <= 0 ||
        exact(divisor) > exact(UINT64_MAX)) {
        return unknown;
    }
    return static_cast<uint64_t>(dividend) % static_cast<uint64_t>(divisor);
}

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

size_t count(const auto& list, const auto& test) {
    size_t total = 0;
    for (const auto& element : list) total += test(element) ? 1 : 0;
    return total;
}

size_t count(const auto& list) {
    return count(list, [](const auto&) { return true; });
}

bool anyOf(const auto& list, const auto& test) {
    for (const auto& element : list) {
        if (test(element)) return true;
    }
    return false;
}

bool allOf(const auto& list, const auto& test) {
    return !anyOf(list, [&](const auto& element) { return !test(element); });
}

template <class Value>
bool contains(const auto& list, const Value& value) {
    return anyOf(list, [&](const auto& element) {
        if constexpr (std::is_pointer_v<Value> || std::is_null_pointer_v<Value>) {
            return element == value;
        } else {
            return exact(element) == exact(value);
        }
    });
}

template <class Struct>
Chained<Struct> allChained(Call& call, const void* pNext) {
    if (Chain::isEndless(pNext)) call.spoil();
    return Chained<Struct>(pNext);
}

template <class Struct>
bool chains(Call& call, const void* pNext) {
    return allChained<Struct>(call, pNext).begin() != nullptr;
}

template <class Struct>
const Struct& chained(Call& call, const void* pNext) {
    static constexpr Struct zeros{};
    for (const Struct& found : allChained<Struct>(call, pNext)) return found;
    return zeros;
}

}  // namespace vkfd
