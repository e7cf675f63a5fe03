#pragma once

#include <atomic>
#include <cstdint>

/// What the surroundings keep the layer from checking. Noting one is safe anywhere; it is told when that is safe too.
namespace vkfd::gaps {

enum class Gap : uint8_t { sandbox, noProc, noMemory, tagsRefused, tooManyTags };

namespace detail {
inline constinit std::atomic<uint32_t> noted = 0;
inline constinit std::atomic<uint32_t> told = 0;
}  // namespace detail

inline void note(Gap gap) { detail::noted |= 1u << static_cast<unsigned>(gap); }

/// One bit for each.
inline uint32_t untold() {
    return detail::noted.load(std::memory_order_relaxed) & ~detail::told.load(std::memory_order_relaxed);
}

inline void markTold(Gap gap) { detail::told |= 1u << static_cast<unsigned>(gap); }

}  // namespace vkfd::gaps
