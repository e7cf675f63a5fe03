#pragma once

#include "model/call.h"
#include "os/stack.h"

namespace vkfd {

/// Captured at most once in a call.
inline const Stack& callStack(Call& call) {
    auto& stack = call.note<std::optional<Stack>>();
    if (!stack) stack = Stack::capture();
    return *stack;
}

/// For a call that another thread looks at.
inline void setCallStack(Call& call, const Stack& stack) { call.note<std::optional<Stack>>() = stack; }

}  // namespace vkfd
