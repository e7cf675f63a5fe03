// How a submission finds the semaphores and fences that have been imported or exported.
#include "hooks/common.h"
#include "hooks/payloads/batches.h"
#include "model/sync/confirm.h"
#include "model/sync/events.h"
#include "model/sync/rehearsal.h"

namespace vkfd::hooks::waits {
namespace {

using payloads::SemaphoreUse;

/// A wait that may lack its signal, or a signal that follows another.
struct Oddity {
    size_t batch;
    SemaphoreUse use;
    sync::Found found;
    bool mayBeHeld;
};

/// Ordinary uses raise no event, so that a valid submission allocates nothing.
std::vector<Oddity> rehearse(sync::Tracker& tracker, sync::Id queue, auto batches) {
    std::vector<Oddity> oddities;
    sync::Rehearsal rehearsal(tracker);
    for (size_t index = 0; index < batches.size(); ++index) {
        payloads::eachSemaphore(batches[index], [&](const SemaphoreUse& use) {
            const auto found = use.isWait ? rehearsal.wait(use.semaphore, use.value) : rehearsal.signal(use.semaphore);
            if (found && (found->payloads.hasSignal() == !use.isWait || found->dependsOnUnsubmittedSignal))
                oddities.push_back({index, use, *found, rehearsal.mayBeHeld(queue)});
        });
    }
    return oddities;
}

void checkOddity(Call& call, std::string_view command, const Oddity& oddity, const Path& batch) {
    constexpr std::string_view takers[] = {"nothing", "a wait", "a wait on an import", "an export"};
    const auto& [payloads, dependsOnUnsubmittedSignal] = oddity.found;
    const Object semaphore{VK_OBJECT_TYPE_SEMAPHORE, oddity.use.semaphore};
    const bool hasSignal = payloads.hasSignal() == true;
    const Path list = batch.pointer(oddity.use.list);
    if (oddity.use.isWait) {
        const std::string_view taker = takers[static_cast<size_t>(payloads.lastTaker)];
        checkEvent(call, events::QueuedWait{command, semaphore, hasSignal, dependsOnUnsubmittedSignal, taker},
                   list.index(oddity.use.index));
    } else {
        const bool isImported = payloads.current().source == sync::Source::imported;
        checkEvent(call, events::QueuedSignal{command, semaphore, hasSignal, isImported, oddity.mayBeHeld},
                   list.index(oddity.use.index));
    }
}

void checkFence(Call& call, std::string_view command, sync::Id id, const sync::Fence& fence) {
    const bool isUnsignaled = sync::askIfNotYet(call.device(), {true, id}) == true;
    const events::QueuedFence event{.command = command,
                                    .fence = {VK_OBJECT_TYPE_FENCE, id},
                                    .hasSignal = fence.hasSignal() == true,
                                    .hasImportedPayload = fence.current().source == sync::Source::imported,
                                    .hasOwnWork = fence.work.queue != nullptr,
                                    .isProvenUnsignaled = isUnsignaled};
    checkEvent(call, event, Path().member("fence"));
}

/// `parameter` holds the batches: an array of them, or for presentation a pointer to one.
void reviewBatches(Call& call, std::string_view command, const char* parameter, auto batches, VkFence fenceHandle) {
    if (!sync::hasSeenAllOperations(call.findDevice())) return;
    std::vector<Oddity> oddities;
    Known<sync::Fence> usedFence;
    updateSync(call, [&](sync::Tracker& tracker) {
        if (!tracker.hasExternal()) return;
        oddities = rehearse(tracker, call.queue(), batches);
        const sync::Fence* fence = tracker.fences.find(idOf(fenceHandle));
        if (fence != nullptr && fence->isExternal && fence->hasSignal() == true) usedFence = *fence;
    });
    if (oddities.empty() && !usedFence) return;
    if (anyOf(batches, [&](const auto& batch) { return payloads::hasUnexplainedStruct(call.device(), batch.pNext); }))
        return;

    constexpr bool isArray = !std::is_same_v<typename decltype(batches)::value_type, VkPresentInfoKHR>;
    const Path root, all = root.pointer(parameter);
    for (const Oddity& oddity : oddities) checkOddity(call, command, oddity, isArray ? all.index(oddity.batch) : all);
    if (usedFence) checkFence(call, command, idOf(fenceHandle), *usedFence);
}

}  // namespace

void review(Call& call, const args::vkQueueSubmit& args) {
    reviewBatches(call, "vkQueueSubmit", "pSubmits", elements(args.pSubmits, args.submitCount), args.fence);
}

void review(Call& call, const args::vkQueueSubmit2& args) {
    reviewBatches(call, "vkQueueSubmit2", "pSubmits", elements(args.pSubmits, args.submitCount), args.fence);
}

void review(Call& call, const args::vkQueueBindSparse& args) {
    reviewBatches(call, "vkQueueBindSparse", "pBindInfo", elements(args.pBindInfo, args.bindInfoCount), args.fence);
}

void review(Call& call, const args::vkQueuePresentKHR& args) {
    reviewBatches(call, "vkQueuePresentKHR", "pPresentInfo", elements(args.pPresentInfo, 1), VK_NULL_HANDLE);
}

}  // namespace vkfd::hooks::waits
