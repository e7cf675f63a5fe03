#pragma once

#include <mutex>
#include <utility>

namespace vkfd {

/// A mutex that `fork` leaves unlocked in the child, over data that is whole.
/// `fork` takes them oldest first, so nest them only in that order, and never make or destroy one while holding one.
class ForkSafeMutex : public std::mutex {
  public:
    ForkSafeMutex();
    ~ForkSafeMutex();

  private:
    static void lockAll();
    static void unlockAll();

    ForkSafeMutex* older_ = nullptr;
    ForkSafeMutex* newer_ = nullptr;
};

/// Changes in the child of each `fork`. What was noted under another value is the parent's.
unsigned forkDepth();

/// Data that can only be reached with its lock held. Never call the driver or a callback from inside `with`.
template <class T>
class Guarded {
  public:
    auto with(const auto& work) {
        const std::lock_guard<std::mutex> lock(mutex_);
        return work(value_);
    }

  private:
    ForkSafeMutex mutex_;
    T value_{};
};

/// A global that is never destroyed, as programs call Vulkan from exit handlers.
template <class T>
class Immortal {
  public:
    Immortal() : value_() {}
    ~Immortal() {}

    T* operator->() { return &value_; }
    T& operator*() { return value_; }

  private:
    union {
        T value_;
    };
};

}  // namespace vkfd
