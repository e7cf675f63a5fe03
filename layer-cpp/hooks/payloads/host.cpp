// What the host does to semaphores and fences, and learns of them.
#include "hooks/common.h"

namespace vkfd::hooks::payloads {

// Before the driver, so that a thread that it wakes finds the value recorded.
void before(Call& call, const args::vkSignalSemaphore& args) {
    updateSync(call, [&](sync::Tracker& tracker) {
        tracker.sawTimelineReach(idOf(args.pSignalInfo->semaphore), args.pSignalInfo->value);
    });
}

void after(Call& call, const args::vkWaitSemaphores& args) {
    const VkSemaphoreWaitInfo& info = *args.pWaitInfo;
    const bool waitedForAll = info.semaphoreCount == 1 || !has(info.flags, VK_SEMAPHORE_WAIT_ANY_BIT);
    if (!call.succeeded() || !waitedForAll || info.pValues == nullptr) return;
    updateSync(call, [&](sync::Tracker& tracker) {
        for (uint32_t index = 0; const VkSemaphore semaphore : elements(info.pSemaphores, info.semaphoreCount)) {
            tracker.sawTimelineReach(idOf(semaphore), info.pValues[index++]);
        }
    });
}

void after(Call& call, const args::vkGetSemaphoreCounterValue& args) {
    if (call.succeeded())
        updateSync(call, [&](sync::Tracker& tracker) { tracker.sawTimelineReach(idOf(args.semaphore), *args.pValue); });
}

void after(Call& call, const args::vkResetFences& args) {
    updateSync(call, [&](sync::Tracker& tracker) {
        for (const VkFence fence : elements(args.pFences, args.fenceCount)) {
            if (call.succeeded()) {
                tracker.resetFence(idOf(fence));
            } else {
                tracker.forgetFence(idOf(fence));
            }
        }
    });
}

void after(Call& call, const args::vkWaitForFences& args) {
    if (!call.succeeded() || (args.fenceCount != 1 && args.waitAll == VK_FALSE)) return;
    updateSync(call, [&](sync::Tracker& tracker) {
        for (const VkFence fence : elements(args.pFences, args.fenceCount)) tracker.sawFenceSignaled(idOf(fence));
    });
}

void after(Call& call, const args::vkGetFenceStatus& args) {
    if (call.succeeded()) updateSync(call, [&](sync::Tracker& tracker) { tracker.sawFenceSignaled(idOf(args.fence)); });
}

}  // namespace vkfd::hooks::payloads
