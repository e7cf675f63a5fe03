#pragma once

#include <cstdint>
#include <string>

#include "base/strings.h"

namespace vkfd {

/// Names the memory, semaphore or fence behind a descriptor, alike in every process. It fits in an atomic word.
class PayloadName {
  public:
    static constexpr uint64_t numberMask = (uint64_t{1} << 48) - 1;

    /// No payload.
    constexpr PayloadName() = default;

    static constexpr PayloadName ofInode(uint64_t device, uint64_t inode) { return {Form::inode, device, inode}; }
    /// For a file that has no inode of its own.
    static constexpr PayloadName ofMark(uint64_t mark) { return {Form::mark, 0, mark}; }
    /// The sync file -1.
    static constexpr PayloadName signaled() { return {Form::minusOne, 0, 0}; }

    explicit operator bool() const { return form_ != Form::none; }
    bool isMark() const { return form_ == Form::mark; }
    uint64_t number() const { return number_; }

    std::string text() const {
        if (form_ == Form::inode) return std::to_string(uint64_t{device_}) + ":" + std::to_string(number());
        if (form_ == Form::mark) return toHex(number_);
        return form_ == Form::minusOne ? "signaled" : "";
    }

    friend bool operator==(const PayloadName&, const PayloadName&) = default;

  private:
    enum Form : uint64_t { none, inode, mark, minusOne };

    constexpr PayloadName(Form form, uint64_t device, uint64_t number)
        : number_(number & numberMask), device_(device & 0x3fff), form_(form) {}

    uint64_t number_ : 48 = 0;
    uint64_t device_ : 14 = 0;
    uint64_t form_ : 2 = Form::none;
};

}  // namespace vkfd
