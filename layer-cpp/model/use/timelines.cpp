#include "model/use/timelines.h"

#include <algorithm>

namespace vkfd::usage {
namespace {

Signals signalsOf(DeviceState& device, uint64_t semaphore) {
    const auto& timelines = stateOf(device).timelines;
    const auto found = timelines.find(semaphore);
    return found != timelines.end() ? found->second : Signals();
}

}  // namespace

Known<SharedTimeline> sharedTimeline(DeviceState& device, const Signal& signal) {
    const sync::Semaphore* semaphore = device.sync.semaphores.find(signal.semaphore);
    if (semaphore == nullptr || semaphore->isTimeline != true || !semaphore->current().isShared) return unknown;
    const Signals earlier = signalsOf(device, signal.semaphore);
    const bool isBehind = earlier.queue == signal.queue && earlier.generation == semaphore->timeline.generation;
    return SharedTimeline{isBehind ? earlier.queued : 0};
}

void noteSignal(DeviceState& device, const Signal& signal) {
    Signals& signals = stateOf(device).timelines[signal.semaphore];
    signals.highest = std::max(signals.highest, signal.value);
    const sync::Semaphore* semaphore = device.sync.semaphores.find(signal.semaphore);
    if (semaphore != nullptr && signal.queue != 0)
        signals = {signals.highest, signal.queue, signal.value, semaphore->timeline.generation};
}

void forgetSignals(DeviceState& device, uint64_t semaphore) { stateOf(device).timelines.erase(semaphore); }

void noteWait(DeviceState& device, uint64_t semaphore) {
    const sync::Semaphore* known = device.sync.semaphores.find(semaphore);
    const sync::Payload payload = known != nullptr ? known->current() : sync::Payload();
    const bool isOwn = payload.source == sync::Source::created || payload.source == sync::Source::acquired;
    if (!isOwn || payload.isShared) ++stateOf(device).sharedWaitCount;
}

bool awaitsLaterSubmission(DeviceState& device, uint64_t semaphore, uint64_t value) {
    if (value <= signalsOf(device, semaphore).highest) return false;
    const sync::Semaphore* known = device.sync.semaphores.find(semaphore);
    return known == nullptr ||
           (known->isTimeline != false && !known->current().isShared && value > known->timeline.reached);
}

}  // namespace vkfd::usage
