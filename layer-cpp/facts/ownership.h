#pragma once

#include "model/seen_descriptor.h"

namespace vkfd::facts {

class GivenAwayFacts {
  public:
    explicit GivenAwayFacts(const Known<reserved::Import>& import) : import_(import) {}

    bool isReserved() const { return import_.has_value(); }
    Known<std::string_view> importCall() const { return partOf(import_, &reserved::Import::call); }
    Known<Stack> importStack() const { return partOf(import_, &reserved::Import::stack); }

  private:
    const Known<reserved::Import>& import_;
};

inline GivenAwayFacts givenAway(Call& call, int fd) { return GivenAwayFacts(seeDescriptor(call, fd).givenAway); }

Known<bool> driverClosedDescriptor(Call& call);
Known<bool> exportWasOpenBefore(Call& call);

}  // namespace vkfd::facts
