#pragma once

#include "model/ownership/reserved.h"

/// What happens to descriptors outside Vulkan calls.
namespace vkfd::hooks::ownership {

/// The program passes a descriptor to libc. Safe in a signal handler, where the report is put off.
void descriptorUsed(int fd, preload::Use use, const char* call);

void reportMisuses();

void processEnds();

}  // namespace vkfd::hooks::ownership
