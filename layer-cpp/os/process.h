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

/// The soft limit on open descriptors; in a sandbox, as it was before.
uint64_t openFileLimit();

/// Whether the file name of any library, without its folder, passes the test.
bool anyLoadedLibrary(FunctionRef<bool(std::string_view)> test);

/// Since 1970.
uint64_t microsecondsNow();

/// `2026-01-31T12:00:00Z`
std::string utcTime(uint64_t microseconds);

void yieldThread();
void breakIntoDebugger();

}  // namespace vkfd
