#pragma once

#include <atomic>

#include "report/reporter.h"

namespace vkfd {

/// What the program did to a descriptor outside Vulkan.
template <class Event>
struct Misuse {
    Event event;
    /// The function of libc.
    const char* call;
    Audience audience;
};

/// Lets each Vulkan call ask, in one load, whether a misuse has yet to be reported. Safe in a signal handler.
namespace misuses {

namespace detail {
inline constinit std::atomic<bool> areWaiting = false;
}  // namespace detail

inline void announce() { detail::areWaiting = true; }
inline void acknowledge() { detail::areWaiting = false; }
inline bool areWaiting() { return detail::areWaiting.load(std::memory_order_relaxed); }

}  // namespace misuses
}  // namespace vkfd
