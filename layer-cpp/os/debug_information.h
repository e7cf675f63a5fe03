#pragma once

#include <string>
#include <vector>

#include "os/modules.h"
#include "os/stack.h"

struct backtrace_state;

namespace vkfd {

/// As people write it, if it is a C++ name.
std::string demangled(const char* name);

/// The symbols and lines of one module. They are read at the first question, and can never be freed.
class DebugInformation {
  public:
    DebugInformation() = default;
    DebugInformation(const Module& module, const std::string& path);

    /// One frame for each function that is inlined at the address; `place` itself if nothing more is known.
    std::vector<Frame> framesAt(uintptr_t address, const Frame& place) const;

  private:
    [[maybe_unused]] uintptr_t bias_ = 0;
    [[maybe_unused]] backtrace_state* reader_ = nullptr;
};

}  // namespace vkfd
