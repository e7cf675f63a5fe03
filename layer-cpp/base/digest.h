#pragma once

#include <cstdint>
#include <span>

namespace vkfd {

/// 32-bit FNV-1a. Digests cross processes in origin records, so this must never change.
class Digest {
  public:
    Digest& addBytes(std::span<const uint8_t> bytes) {
        for (const uint8_t byte : bytes) value_ = (value_ ^ byte) * 16777619u;
        return *this;
    }

    /// Each as eight bytes, least significant first.
    Digest& addNumbers(std::initializer_list<uint64_t> numbers) {
        for (const uint64_t number : numbers) {
            for (int shift = 0; shift < 64; shift += 8) {
                const uint8_t byte[] = {static_cast<uint8_t>(number >> shift)};
                addBytes(byte);
            }
        }
        return *this;
    }

    uint32_t value() const { return value_; }
    uint16_t folded() const { return static_cast<uint16_t>(value_ ^ value_ >> 16); }

  private:
    uint32_t value_ = 2166136261u;
};

}  // namespace vkfd
