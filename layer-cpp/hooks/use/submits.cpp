// Submissions. Judging a step needs the effect of those before it, so the review records as it goes, and gives up on
// what it has recorded if the call then does not reach the queue.
#include "hooks/use/batch.h"
#include "hooks/use/common.h"
#include "model/use/replay.h"
#include "model/use/timelines.h"

namespace vkfd::hooks::use {
namespace {

void reviewSignal(Call& call, std::string_view via, const usage::Signal& signal, uint64_t awaited, const Path& at) {
    Device& device = call.device();
    const Known<usage::SharedTimeline> known =
        call.update([&](DeviceState& state) { return usage::sharedTimeline(state, signal); });
    if (!known || device.isLost) return;

    // Only the driver knows how far the other side has brought it.
    const auto getValue = device.api.pick(VK_API_VERSION_1_2, device.next.vkGetSemaphoreCounterValue,
                                          "VK_KHR_timeline_semaphore", device.next.vkGetSemaphoreCounterValueKHR);
    uint64_t current = 0;
    if (getValue == nullptr || getValue(device.handle, handleOf<VkSemaphore>(signal.semaphore), &current) != VK_SUCCESS)
        return;
    const Object semaphore{VK_OBJECT_TYPE_SEMAPHORE, signal.semaphore};
    checkEvent(call, events::SharedTimelineSignal{via, semaphore, signal.value, current, awaited, known->queued}, at);
}

/// `queue` is 0 for a batch that need not keep its place.
void reviewSignals(Call& call, std::string_view via, const auto& batch, uint64_t queue, const Path& at) {
    eachSignal(batch, at, [&](uint64_t semaphore, uint64_t value, const Path& field) {
        uint64_t awaited = 0;
        eachWait(batch, [&](uint64_t other, uint64_t wanted, const Path&) {
            if (other == semaphore) awaited = std::max(awaited, wanted);
        });
        reviewSignal(call, via, {semaphore, value, queue}, awaited, field);
    });
    // Not in the same pass: the signals of one batch are in no order.
    eachSignal(batch, at, [&](uint64_t semaphore, uint64_t value, const Path&) {
        if (value != 0) call.update([&](DeviceState& state) { usage::noteSignal(state, {semaphore, value, queue}); });
    });
}

/// What the waits of a submission so far mean for the commands after them.
struct Waits {
    bool exist = false;
    bool mayReorder = false;
};

void reviewCommands(Call& call, const auto& batch, Waits& waits, const Path& at) {
    eachWait(batch, [&](uint64_t semaphore, uint64_t value, const Path&) {
        waits.exist = true;
        call.update([&](DeviceState& state) {
            usage::noteWait(state, semaphore);
            waits.mayReorder |= usage::awaitsLaterSubmission(state, semaphore, value);
        });
    });
    eachCommandBuffer(batch, at, [&](uint64_t commands, const Path& field) {
        if (waits.mayReorder) return call.update([&](DeviceState& state) { usage::giveUpOn(state, commands); });
        const auto suspects =
            call.update([&](DeviceState& state) { return usage::replay(state, commands, waits.exist); });
        for (const events::SharedUse& suspect : suspects) checkEvent(call, suspect, field);
    });
}

void giveUp(Call& call, auto batches) {
    call.update([&](DeviceState& state) {
        for (const auto& batch : batches) {
            eachCommandBuffer(batch, Path(), [&](uint64_t commands, const Path&) { usage::giveUpOn(state, commands); });
            eachSignal(batch, Path(),
                       [&](uint64_t semaphore, uint64_t, const Path&) { usage::forgetSignals(state, semaphore); });
        }
    });
}

void reviewBatches(Call& call, std::string_view via, const char* parameter, auto batches, uint64_t queue) {
    if (call.isSkipped() || call.device().hasMissedCalls) return;
    updateUse(call, [](usage::State& state) { ++state.submissionCount; });
    Waits waits;
    const Path root;
    const Path list = root.member(parameter);
    for (size_t index = 0; index < batches.size(); ++index) {
        reviewCommands(call, batches[index], waits, list.index(index));
        reviewSignals(call, via, batches[index], queue, list.index(index));
    }
    if (call.isSkipped()) giveUp(call, batches);
}

}  // namespace

void review(Call& call, const args::vkQueueSubmit& args) {
    reviewBatches(call, "submit", "pSubmits", elements(args.pSubmits, args.submitCount), call.queue());
}

void review(Call& call, const args::vkQueueSubmit2& args) {
    reviewBatches(call, "submit2", "pSubmits", elements(args.pSubmits, args.submitCount), call.queue());
}

void review(Call& call, const args::vkQueueBindSparse& args) {
    reviewBatches(call, "sparse", "pBindInfo", elements(args.pBindInfo, args.bindInfoCount), 0);
}

void after(Call& call, const args::vkQueueSubmit& args) {
    if (!call.succeeded()) giveUp(call, elements(args.pSubmits, args.submitCount));
}

void after(Call& call, const args::vkQueueSubmit2& args) {
    if (!call.succeeded()) giveUp(call, elements(args.pSubmits, args.submitCount));
}

void review(Call& call, const args::vkSignalSemaphore& args) {
    if (call.device().hasMissedCalls) return;
    const usage::Signal signal{idOf(args.pSignalInfo->semaphore), args.pSignalInfo->value};
    reviewSignal(call, "host", signal, 0, Path().pointer("pSignalInfo").member("value"));
}

void before(Call& call, const args::vkSignalSemaphore& args) {
    const usage::Signal signal{idOf(args.pSignalInfo->semaphore), args.pSignalInfo->value};
    call.update([&](DeviceState& state) { usage::noteSignal(state, signal); });
}

void before(Call& call, const args::vkDestroySemaphore& args) {
    call.update([&](DeviceState& state) { usage::forgetSignals(state, idOf(args.semaphore)); });
}

}  // namespace vkfd::hooks::use
