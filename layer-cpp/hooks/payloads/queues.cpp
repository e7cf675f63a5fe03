// Queue work. It is recorded before the driver sees it: another thread may learn of its completion, and act on that,
// before the submitting call has returned.
#include "hooks/common.h"

namespace vkfd::hooks::payloads {
namespace {

/// A struct that the registry lacks may wait, signal, or change what the rest means.
void noteUnknownStructs(Call& call, const void* pNext) {
    if (pNext == nullptr || allInChain(pNext, [](VkStructureType sType) { return names::ofStruct(sType) != nullptr; }))
        return;
    call.device().mayUseUnknownApi = true;
}

std::optional<uint64_t> valueAt(const uint64_t* values, uint32_t count, uint32_t index) {
    return values != nullptr && index < count ? std::optional(values[index]) : std::nullopt;
}

/// VkSubmitInfo and VkBindSparseInfo name their semaphores alike.
void addSemaphores(sync::Tracker& tracker, sync::Work work, const auto& batch) {
    static constexpr VkTimelineSemaphoreSubmitInfo noValues{};
    const auto* chainedValues = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
    const VkTimelineSemaphoreSubmitInfo& values = chainedValues != nullptr ? *chainedValues : noValues;
    for (uint32_t index = 0; const VkSemaphore semaphore : elements(batch.pWaitSemaphores, batch.waitSemaphoreCount)) {
        tracker.wait(work, idOf(semaphore),
                     valueAt(values.pWaitSemaphoreValues, values.waitSemaphoreValueCount, index++));
    }
    for (uint32_t index = 0;
         const VkSemaphore semaphore : elements(batch.pSignalSemaphores, batch.signalSemaphoreCount)) {
        tracker.signal(work, idOf(semaphore),
                       valueAt(values.pSignalSemaphoreValues, values.signalSemaphoreValueCount, index++));
    }
}

void addSemaphores(sync::Tracker& tracker, sync::Work work, const VkSubmitInfo2& batch) {
    for (const auto& wait : elements(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) {
        tracker.wait(work, idOf(wait.semaphore), wait.value);
    }
    for (const auto& signal : elements(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)) {
        tracker.signal(work, idOf(signal.semaphore), signal.value);
    }
}

void submit(Call& call, auto batches, VkFence fence, bool isOrdered) {
    updateSync(call, [&](sync::Tracker& tracker) {
        sync::Work last;
        for (const auto& batch : batches) {
            noteUnknownStructs(call, batch.pNext);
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
        const sync::Work work = tracker.beginBatch(call.queue(), false);
        for (const VkSemaphore semaphore : elements(info.pWaitSemaphores, info.waitSemaphoreCount)) {
            tracker.wait(work, idOf(semaphore), std::nullopt);
        }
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
