#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/function_ref.h"

/// What the layer asks about the process that it is in.
namespace vkfd {

int processId();
std::string_view processName();

/// Set-uid, or the like: its caller's settings are not to be trusted.
bool isPrivileged();

/// The soft limit on open descriptors.
uint64_t openFileLimit();

/// Whether the file name of any library, without its folder, passes the test.
bool anyLoadedLibrary(FunctionRef<bool(std::string_view)> test);

/// `2026-01-31T12:00:00Z`
std::string utcTimeNow();

void yieldThread();
void breakIntoDebugger();

}  // namespace vkfd
