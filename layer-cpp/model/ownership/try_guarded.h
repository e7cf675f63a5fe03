#pragma once

#include <atomic>

namespace vkfd {

/// Data that a signal handler may reach. That must not wait for a lock, so whoever finds it busy goes without it.
template <class T>
class TryGuarded {
  public:
    bool tryWith(const auto& work) {
        if (isBusy_.exchange(true, std::memory_order_acquire)) return false;
        work(value_);
        isBusy_.store(false, std::memory_order_release);
        return true;
    }

  private:
    std::atomic<bool> isBusy_ = false;
    T value_{};
};

}  // namespace vkfd
