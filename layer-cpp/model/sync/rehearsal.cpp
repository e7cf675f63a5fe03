#include "model/sync/rehearsal.h"

namespace vkfd::sync {
namespace {

bool isExternalBinary(const Semaphore* semaphore) {
    return semaphore != nullptr && semaphore->isExternal && semaphore->isTimeline == false;
}

}  // namespace

Payloads& Rehearsal::payloadsOf(Semaphore& semaphore) const {
    if (std::exchange(semaphore.rehearsal, number_) != number_) semaphore.rehearsed = semaphore;
    return semaphore.rehearsed;
}

Known<Found> Rehearsal::wait(Id id, std::optional<uint64_t> value) {
    Semaphore* semaphore = tracker_.semaphores.find(id);
    if (semaphore != nullptr && semaphore->isTimeline == true && value > semaphore->timeline.assured) {
        tracker_.settleAll();
        waitsAhead_ |= value > semaphore->timeline.assured;
    }
    if (!isExternalBinary(semaphore)) return unknown;

    // The tracker can only speak of an earlier call's signal, and this call may bring the value that it lacks.
    const bool isTrackersToJudge = semaphore->rehearsal != number_ && !signalsTimeline_;
    Payloads& payloads = payloadsOf(*semaphore);
    const Found found{payloads, isTrackersToJudge && tracker_.dependsOnUnsubmittedSignal(id)};
    payloads.takeByWait();
    return found;
}

Known<Found> Rehearsal::signal(Id id) {
    Semaphore* semaphore = tracker_.semaphores.find(id);
    signalsTimeline_ |= semaphore == nullptr || semaphore->isTimeline != false;
    if (!isExternalBinary(semaphore)) return unknown;

    Payloads& payloads = payloadsOf(*semaphore);
    const Found found{payloads};
    payloads.current().signal = Signal::submitted;
    return found;
}

bool Rehearsal::mayBeHeld(Id id) {
    const auto found = tracker_.queues_.find(id);
    if (waitsAhead_ || found == tracker_.queues_.end()) return waitsAhead_;
    tracker_.settleAll();
    const Queue& queue = found->second;
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        const Link& link = queue[position];
        if (link.kind != Link::Kind::timelineWait || link.serial <= queue.complete) continue;
        const Semaphore* timeline = tracker_.semaphoreOf(link);
        if (timeline != nullptr && link.value > timeline->timeline.assured) return true;
    }
    return false;
}

}  // namespace vkfd::sync
