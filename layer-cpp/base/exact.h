#pragma once

namespace vkfd {

/// Holds any signed or unsigned 64-bit value, and sums of them, so that arithmetic in rules never wraps.
#ifdef __SIZEOF_INT128__
__extension__ using Exact = __int128;
#else
using Exact = long double;
#endif

constexpr Exact exact(auto value) { return static_cast<Exact>(value); }

}  // namespace vkfd
