// Queue work. It is recorded before the driver sees it: another thread may learn of its completion, and act on that,
// before the submitting call has returned.
#include "hooks/common.h"
#include "hooks/payloads/batches.h"

namespace vkfd::hooks::payloads {
namespace {

void noteUnknownStructs(Call& call, const void* pNext) {
    if (!hasUnexplainedStruct(call.device(), pNext) || call.device().mayChangeSyncUnseen.exchange(true)) return;
    call.reporter().notice("missing signals are not reported",
                           "a submission chains a struct that the layer's registry lacks");
}

void addSemaphores(sync::Tracker& tracker, sync::Work work, const auto& batch) {
    eachSemaphore(batch, [&](const SemaphoreUse& use) {
        if (use.isWait) {
            tracker.wait(work, use.semaphore, use.value);
        } else {
            tracker.signal(work, use.semaphore, use.value);
        }
    });
}

void submit(Call& call, auto batches, VkFence fence, bool isOrdered) {
    for (const auto& batch : batches) noteUnknownStructs(call, batch.pNext);
    updateSync(call, [&](sync::Tracker& tracker) {
        sync::Work last;
        for (const auto& batch : batches) {
            last = tracker.beginBatch(call.queue(), isOrdered);
            addSemaphores(tracker, last, batch);
        }
        if (fence == VK_NULL_HANDLE) return;
        tracker.signalFence(batches.empty() ? tracker.beginBatch(call.queue(), isOrdered) : last, idOf(fence));
    });
}

void acquire(Call& call, VkSemaphore semaphore, VkFence fence) {
    if (call.result() != VK_SUCCESS && call.result() != VK_SUBOPTIMAL_KHR) return;
    updateSync(call, [&](sync::Tracker& tracker) { tracker.acquireImage(idOf(semaphore), idOf(fence)); });
}

}  // namespace

void before(Call& call, const args::vkQueueSubmit& args) {
    submit(call, elements(args.pSubmits, args.submitCount), args.fence, true);
}

void before(Call& call, const args::vkQueueSubmit2& args) {
    submit(call, elements(args.pSubmits, args.submitCount), args.fence, true);
}

void before(Call& call, const args::vkQueueBindSparse& args) {
    submit(call, elements(args.pBindInfo, args.bindInfoCount), args.fence, false);
}

void before(Call& call, const args::vkQueuePresentKHR& args) {
    const VkPresentInfoKHR& info = *args.pPresentInfo;
    noteUnknownStructs(call, info.pNext);
    updateSync(call, [&](sync::Tracker& tracker) {
        addSemaphores(tracker, tracker.beginBatch(call.queue(), false), info);
        // The presentation engine signals these, not the queue.
        for (const auto& fences : Chained<VkSwapchainPresentFenceInfoEXT>(info.pNext)) {
            for (const VkFence fence : elements(fences.pFences, fences.swapchainCount))
                tracker.signalFence({}, idOf(fence));
        }
    });
}

void after(Call& call, const args::vkAcquireNextImageKHR& args) { acquire(call, args.semaphore, args.fence); }

void after(Call& call, const args::vkAcquireNextImage2KHR& args) {
    acquire(call, args.pAcquireInfo->semaphore, args.pAcquireInfo->fence);
}

void after(Call& call, const args::vkQueueWaitIdle& /*args*/) {
    if (call.succeeded()) updateSync(call, [&](sync::Tracker& tracker) { tracker.sawQueueIdle(call.queue()); });
}

void after(Call& call, const args::vkDeviceWaitIdle& /*args*/) {
    if (call.succeeded()) updateSync(call, [](sync::Tracker& tracker) { tracker.sawDeviceIdle(); });
}

}  // namespace vkfd::hooks::payloads
