// How each operation changes payloads.
#include "model/sync/tracker.h"

namespace vkfd::sync {
namespace {

Payload createdPayload(uint32_t exportTypes, bool isSignaled) {
    return {
        .source = Source::created, .exportTypes = exportTypes, .signal = isSignaled ? Signal::complete : Signal::none};
}

void importPayload(Payloads& payloads, const Transfer& transfer) {
    const Payload payload{.source = Source::imported,
                          .exportTypes = transfer.exportTypes,
                          .importType = transfer.handleType,
                          .isShared = !transfer.byCopy,
                          .signal = transfer.isSignaled ? Signal::complete : Signal::submitted};
    // Drivers treat a copy as temporary even without the flag.
    if (transfer.isTemporary || transfer.byCopy) {
        payloads.temporary = payload;
    } else {
        payloads = {payload, std::nullopt};
    }
}

void share(Payloads& payloads) {
    payloads.current().isShared = true;
    // A temporary payload of unknown source may not be there at all.
    if (payloads.current().source == Source::unknown) payloads.permanent.isShared = true;
}

void forgetPayloads(Payloads& payloads) {
    payloads.permanent.signal = Signal::unknown;
    payloads.temporary = Payload();
}

void markObservable(Work work) {
    if (work.queue != nullptr) work.queue->markUnprovable(work.serial);
}

}  // namespace

void Tracker::createSemaphore(Id id, uint32_t flags, uint32_t exportTypes, std::optional<uint64_t> timelineValue) {
    Semaphore semaphore;
    semaphore.permanent = createdPayload(exportTypes, false);
    semaphore.flags = flags;
    semaphore.isTimeline = timelineValue.has_value();
    semaphore.timeline = {++generations_, timelineValue.value_or(0), timelineValue.value_or(0)};
    semaphores.add(id, semaphore);
}

void Tracker::createFence(Id id, uint32_t exportTypes, bool isSignaled) {
    Fence fence;
    fence.permanent = createdPayload(exportTypes, isSignaled);
    fences.add(id, fence);
}

Work Tracker::beginBatch(Id queue, bool isOrdered) {
    Queue& state = queues_[queue];
    state.id = queue;
    return {&state, ++state.submitted, isOrdered};
}

void Tracker::markExternal(Primitive& primitive) { primitive.isExternal = hasExternal_ = true; }

void Tracker::linkBinaryWait(Work work, Id id, const Semaphore& semaphore) {
    const Payload& payload = semaphore.current();
    const Work signal = semaphore.isSignalNewerThanWait ? semaphore.lastSignal : Work();
    if (signal.queue != nullptr) {
        if (signal.queue != work.queue) link(work, Link::Kind::queueWait, signal.queue->id, 0, signal.serial);
    } else if (payload.source == Source::imported && payload.signal != Signal::complete) {
        link(work, Link::Kind::importedWait, id, semaphore.timeline.generation, 0);
    } else if (payload.isShared) {
        link(work, Link::Kind::exportedWait, id, semaphore.timeline.generation, 0);
    }
}

void Tracker::wait(Work work, Id id, std::optional<uint64_t> value) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) return;
    if (hasExternal_ && semaphore->isTimeline == false) linkBinaryWait(work, id, *semaphore);
    semaphore->lastWait = work;
    semaphore->wasWaitOnTemporary = semaphore->temporary.has_value();
    semaphore->isSignalNewerThanWait = false;
    if (semaphore->isTimeline == true) {
        if (value > semaphore->timeline.reached)
            link(work, Link::Kind::timelineWait, id, semaphore->timeline.generation, *value);
        return;
    }
    if (semaphore->lastSignal.queue != work.queue || !work.isOrdered) markObservable(semaphore->lastSignal);
    semaphore->takeByWait();
}

void Tracker::signal(Work work, Id id, std::optional<uint64_t> value) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) {
        markObservable(work);
        return;
    }
    semaphore->lastSignal = work;
    semaphore->isSignalNewerThanWait = true;
    if (semaphore->isTimeline == true) {
        if (value) link(work, Link::Kind::timelineSignal, id, semaphore->timeline.generation, *value);
        if (!value) forgetSemaphore(id);
        return;
    }
    semaphore->current().signal = Signal::submitted;
    if (semaphore->current().isShared) markObservable(work);
}

void Tracker::signalFence(Work work, Id id) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    fence->work = work;
    fence->current().signal = Signal::submitted;
    if (work.queue != nullptr) link(work, Link::Kind::fence, id, 0, 0);
}

void Tracker::importSemaphore(Id id, const Transfer& transfer) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) return;
    markExternal(*semaphore);
    importPayload(*semaphore, transfer);
    semaphore->timeline = {.generation = ++generations_};
    semaphore->lastSignal = semaphore->lastWait = {};
}

void Tracker::importFence(Id id, const Transfer& transfer) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    markExternal(*fence);
    importPayload(*fence, transfer);
    fence->work = {};
}

void Tracker::exportSemaphore(Id id, const Transfer& transfer) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) return;
    markExternal(*semaphore);
    if (semaphore->isTimeline != true) markObservable(semaphore->lastSignal);
    if (transfer.byCopy) {
        semaphore->take(Taker::exportByCopy);
    } else {
        share(*semaphore);
    }
}

void Tracker::exportFence(Id id, const Transfer& transfer) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    markExternal(*fence);
    if (!transfer.byCopy) return share(*fence);
    // Drivers differ on whether the payload that this restores is reset too.
    const bool isInDoubt = fence->temporary && fence->permanent.signal != Signal::none;
    resetFence(id);
    if (isInDoubt) fence->permanent.signal = Signal::unknown;
}

void Tracker::acquireImage(Id semaphoreId, Id fenceId) {
    const Payload payload{.source = Source::acquired, .signal = Signal::submitted};
    if (Semaphore* semaphore = semaphores.find(semaphoreId)) {
        semaphore->temporary = payload;
        semaphore->lastSignal = semaphore->lastWait = {};
    }
    if (Fence* fence = fences.find(fenceId)) {
        fence->temporary = payload;
        fence->work = {};
    }
}

void Tracker::resetFence(Id id) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    fence->temporary.reset();
    fence->permanent.signal = Signal::none;
    fence->work = {};
}

void Tracker::sawTimelineReach(Id id, uint64_t value) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) return;
    semaphore->timeline.reached = std::max(semaphore->timeline.reached, value);
    semaphore->timeline.assured = std::max(semaphore->timeline.assured, value);
}

void Tracker::sawFenceSignaled(Id id) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    // Another thread may have reset it since the driver answered.
    if (fence->current().signal == Signal::submitted) fence->current().signal = Signal::complete;
    if (fence->work.queue != nullptr) fence->work.queue->markComplete(fence->work.serial);
}

void Tracker::sawQueueIdle(Id queue) {
    if (const auto found = queues_.find(queue); found != queues_.end())
        found->second.markComplete(found->second.submitted);
}

void Tracker::sawDeviceIdle() {
    for (auto& [id, queue] : queues_) queue.markComplete(queue.submitted);
}

void Tracker::forgetSemaphore(Id id) {
    Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr) return;
    markObservable(semaphore->lastSignal);
    semaphore->lastSignal = semaphore->lastWait = {};
    if (semaphore->isTimeline == true) {
        semaphore->permanent.isShared = true;
    } else {
        forgetPayloads(*semaphore);
    }
}

void Tracker::forgetFence(Id id) {
    Fence* fence = fences.find(id);
    if (fence == nullptr) return;
    forgetPayloads(*fence);
    fence->work = {};
}

}  // namespace vkfd::sync
