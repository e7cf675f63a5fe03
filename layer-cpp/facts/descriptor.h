#pragma once

#include "base/bits.h"
#include "model/call.h"

namespace vkfd::facts {

class DescriptorFacts {
  public:
    DescriptorFacts(Call& call, int fd) : call_(call), fd_(fd) {}

    Known<std::string_view> kind() const;
    Known<uint64_t> size() const;
    Known<bool> closesOnExec() const;
    Known<BitPositions> memoryTypes() const;

  private:
    Call& call_;
    int fd_;
};

inline DescriptorFacts descriptor(Call& call, int fd) { return {call, fd}; }

}  // namespace vkfd::facts
