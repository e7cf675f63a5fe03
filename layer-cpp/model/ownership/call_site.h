#pragma once

#include <string_view>
#include <tuple>

#include "os/stack.h"

namespace vkfd {

/// One place in the program. Where no stacks are kept, there is one for each command.
struct CallSite {
    std::string_view command;
    Stack stack;

    bool operator<(const CallSite& other) const {
        return std::tie(stack, command) < std::tie(other.stack, other.command);
    }
};

}  // namespace vkfd
