#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace vkfd::usage {

/// While it lives, its handle passes `mayBeShared`. Nearly all other handles fail that test, which takes no lock, so
/// a command on unshared objects costs one load for each.
class Mark {
  public:
    explicit Mark(uint64_t id) : count_(countOf(id)) { count_.fetch_add(1, std::memory_order_relaxed); }
    Mark(const Mark&) = delete;
    Mark& operator=(const Mark&) = delete;
    ~Mark() { count_.fetch_sub(1, std::memory_order_relaxed); }

    /// Relaxed, as the program itself orders the making of an object before its use.
    static bool mayBeShared(uint64_t id) { return countOf(id).load(std::memory_order_relaxed) != 0; }

  private:
    static constexpr unsigned hashBits = 15;

    static std::atomic<uint32_t>& countOf(uint64_t id) {
        constexpr uint64_t goldenRatio = 0x9e3779b97f4a7c15;
        return marksByHash[static_cast<size_t>(id * goldenRatio >> (64 - hashBits))];
    }

    static inline constinit std::array<std::atomic<uint32_t>, size_t{1} << hashBits> marksByHash{};

    std::atomic<uint32_t>& count_;
};

}  // namespace vkfd::usage
