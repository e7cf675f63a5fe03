#pragma once

#include "model/call.h"

/// The descriptors that Vulkan left with the program, to find those that it never releases.
namespace vkfd::ledger {

enum class Cause : uint8_t { opaqueExport, otherExport, failedImport };

/// Reports, as part of `call`, when too many are open.
void add(Call& call, const WatchedFd& descriptor, Cause cause);

void remove(int fd);

}  // namespace vkfd::ledger
