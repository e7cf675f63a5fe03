#pragma once

#include "model/use/events.h"
#include "model/use/state.h"

namespace vkfd::usage {

/// Plays a command buffer's steps on the contents of shared memory, in the order of submission.
/// Gives the steps that rules may object to, and allocates only for those. `isAwaited`: the submission waits first.
std::vector<events::SharedUse> replay(DeviceState& device, uint64_t commandBuffer, bool isAwaited);

/// For a command buffer that may not run, or not in its turn: any later use of what it touches is allowed.
void giveUpOn(DeviceState& device, uint64_t commandBuffer);

}  // namespace vkfd::usage
