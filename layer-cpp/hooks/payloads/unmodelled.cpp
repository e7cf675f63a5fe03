#include "hooks/payloads/unmodelled.h"

#include "hooks/common.h"

namespace vkfd::hooks::payloads {

void forget(Call& call, ObjectSource objects) {
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.sawQueueIdle(call.queue());
        objects([&](Object named, bool) {
            if (named.type == VK_OBJECT_TYPE_FENCE) {
                tracker.forgetFence(named.id);
            } else {
                tracker.forgetSemaphore(named.id);
            }
        });
    });
}

void adopt(Call& call, Object made) {
    updateSync(call, [&](sync::Tracker& tracker) {
        if (made.type == VK_OBJECT_TYPE_FENCE) {
            tracker.fences.add(made.id, {});
        } else {
            tracker.semaphores.add(made.id, {});
        }
    });
}

}  // namespace vkfd::hooks::payloads
