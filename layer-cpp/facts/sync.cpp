#include "facts/sync.h"

#include "model/sync/confirm.h"

namespace vkfd::facts {
namespace {

/// What `read` gives for the semaphore; unknown, or empty, if there is none.
auto ofSemaphore(sync::Tracker& tracker, sync::Id id, const auto& read) {
    const sync::Semaphore* semaphore = tracker.semaphores.find(id);
    return semaphore != nullptr ? read(*semaphore) : decltype(read(*semaphore))();
}

}  // namespace

PayloadFacts::PayloadFacts(Call& call, Object object) : call_(call), id_(object.id) {
    if (call.findDevice() == nullptr || call.device().hasMissedCalls) return;
    const bool hasSeenAll = sync::hasSeenAllOperations(call.findDevice());
    call.device().state.with([&](DeviceState& state) {
        const sync::Payloads* payloads = state.sync.semaphores.find(id_);
        if (object.type == VK_OBJECT_TYPE_FENCE) payloads = state.sync.fences.find(id_);
        // An unseen wait or reset would have ended a temporary import.
        if (payloads == nullptr || payloads->current().source == sync::Source::unknown ||
            (payloads->temporary && !hasSeenAll))
            return;
        payload_ = payloads->current();
        if (hasSeenAll) hasSignal_ = payloads->hasSignal();
    });
}

bool FenceFacts::isProvenBusy() const {
    return sync::confirmsUnfinished(call_.findDevice(),
                                    [&](sync::Tracker& tracker) { return tracker.evidenceThatBusy(id_); });
}

Known<VkSemaphoreType> SemaphoreFacts::type() const {
    const Known<bool> isTimeline = call_.ask([&](DeviceState& state) {
        return ofSemaphore(state.sync, id_, [](const sync::Semaphore& found) { return found.isTimeline; });
    });
    return isTimeline ? Known<VkSemaphoreType>(*isTimeline ? VK_SEMAPHORE_TYPE_TIMELINE : VK_SEMAPHORE_TYPE_BINARY)
                      : unknown;
}

Known<uint32_t> SemaphoreFacts::flags() const {
    return call_.ask([&](DeviceState& state) {
        return ofSemaphore(state.sync, id_, [](const sync::Semaphore& found) { return found.flags; });
    });
}

bool SemaphoreFacts::isProvenBusy() const {
    const auto isUnfinished = [&](sync::Work sync::Semaphore::*use) {
        return sync::confirmsUnfinished(call_.findDevice(), [&](sync::Tracker& tracker) {
            return ofSemaphore(
                tracker, id_, [&](const sync::Semaphore& found) { return tracker.evidenceThatUnfinished(found.*use); });
        });
    };
    return isUnfinished(&sync::Semaphore::lastWait) || isUnfinished(&sync::Semaphore::lastSignal);
}

bool SemaphoreFacts::isProvenAwaited() const {
    return sync::confirmsUnfinished(call_.findDevice(), [&](sync::Tracker& tracker) {
        return ofSemaphore(tracker, id_,
                           [&](const sync::Semaphore& found) { return tracker.evidenceThatAwaited(found); });
    });
}

Known<bool> SemaphoreFacts::dependsOnUnsubmittedSignal() const {
    if (!sync::hasSeenAllOperations(call_.findDevice())) return unknown;
    return call_.ask([&](DeviceState& state) { return state.sync.dependsOnUnsubmittedSignal(id_); });
}

}  // namespace vkfd::facts
