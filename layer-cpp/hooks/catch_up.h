#pragma once

#include "hooks/ownership.h"
#include "model/call.h"

namespace vkfd::hooks {

/// Starts every Vulkan call: callbacks may run now, and get what was found since the last one.
inline void catchUp(Call& call) {
    if (call.findInstance() == nullptr) return;
    if (reserved::hasUnreportedUses()) call.guard(ownership::reportMisuses);
    if (call.reporter().hasWaiting()) call.guard([&] { call.reporter().deliverWaiting(); });
}

}  // namespace vkfd::hooks
