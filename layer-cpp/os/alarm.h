#pragma once

#include <chrono>

#include "base/function_ref.h"

namespace vkfd {

/// Has another thread call `ring` once, if it is still alive after the delay. That thread exists only while alarms keep
/// being set, since an idle one would make some programs leave their sandbox off, and in a sandbox none is started.
/// While the thread exists, an alarm costs no system call and no allocation.
class Alarm {
  public:
    Alarm(std::chrono::nanoseconds delay, FunctionRef<void()> ring);
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    /// Waits for a `ring` that is under way.
    ~Alarm();

  private:
    friend class Alarms;

    enum class Phase : uint8_t { set, ringing, rung };

    const std::chrono::steady_clock::time_point due_;
    const FunctionRef<void()> ring_;
    Phase phase_ = Phase::set;
    Alarm* older_ = nullptr;
};

}  // namespace vkfd
