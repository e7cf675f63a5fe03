#pragma once

#include "model/call.h"

/// For commands that touch semaphores or fences and have no hook. The generator finds them in the registry.
namespace vkfd::hooks::payloads {

/// Also for queue work that was recorded and then failed.
void forget(Call& call, ObjectSource objects);

/// It is alive, and nothing else is known of it.
void adopt(Call& call, Object made);

}  // namespace vkfd::hooks::payloads
