#pragma once

#include <string_view>

#include "os/stack.h"

namespace vkfd {

/// One place in the program. Where no stacks are kept, there is one for each command.
struct CallSite {
    std::string_view command;
    Stack stack;

    friend auto operator<=>(const CallSite&, const CallSite&) = default;
};

}  // namespace vkfd
