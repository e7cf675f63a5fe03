#include "model/sync/blockers.h"

namespace vkfd::sync {

void BlockerSearch::behind(const Question& awaited) {
    if (awaited.isFence) return behindFence(awaited.object);
    behindTimeline(awaited.object, awaited.value);
}

void BlockerSearch::behindQueue(Id id) {
    const auto found = tracker_.queues_.find(id);
    if (found == tracker_.queues_.end()) return;
    const Queue& queue = found->second;
    const uint64_t finished = finishedOn(queue);
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        if (queue[position].serial > finished) behindLink(queue[position]);
    }
}

std::vector<Id> BlockerSearch::queuesAtRisk() {
    std::vector<Id> busy;
    bool waitsForShared = false;
    for (const auto& [id, queue] : tracker_.queues_) {
        if (queue.complete == queue.submitted) continue;
        busy.push_back(id);
        const uint64_t finished = finishedOn(queue);
        for (uint64_t position = queue.first(); position < queue.end(); ++position)
            waitsForShared |= queue[position].serial > finished && isOpenWaitForShared(queue[position]);
    }
    return waitsForShared ? busy : std::vector<Id>();
}

bool BlockerSearch::isOpenWaitForShared(const Link& link) {
    if (link.kind != Link::Kind::timelineWait)
        return link.kind == Link::Kind::importedWait || link.kind == Link::Kind::exportedWait;
    const Semaphore* semaphore = tracker_.semaphoreOf(link);
    return semaphore != nullptr && semaphore->isExternal && link.value > semaphore->timeline.reached;
}

void BlockerSearch::behindFence(Id id) {
    const Fence* fence = tracker_.fences.find(id);
    if (fence == nullptr) return;
    if (fence->work.queue != nullptr && fence->work.serial > fence->work.queue->complete)
        return behindWork(fence->work);
    const bool isImported = fence->current().source == Source::imported;
    if (isImported || fence->current().isShared) found_.push_back({true, id, isImported});
}

void BlockerSearch::behindTimeline(Id id, uint64_t value) {
    const Semaphore* semaphore = tracker_.semaphores.find(id);
    if (semaphore == nullptr || value <= std::max(semaphore->timeline.reached, semaphore->timeline.forgotten)) return;
    // Those who take turns each submit their next signal behind a wait for the other's, so it cannot end that wait.
    const bool isCircular = std::any_of(trail_.begin(), trail_.end(), [&](const Question& outer) {
        return outer.object == id && outer.value <= value;
    });
    if (const Work signaler = isCircular ? Work() : signalerOf(id, value); signaler.queue != nullptr) {
        trail_.push_back({false, id, value});
        behindWork(signaler);
        trail_.pop_back();
    } else if (semaphore->isExternal) {
        const bool isImported = semaphore->current().source == Source::imported;
        found_.push_back({false, id, isImported, value, semaphore->timeline.reached});
    }
}

void BlockerSearch::behindWork(Work work) {
    const Queue& queue = *work.queue;
    const uint64_t finished = finishedOn(queue);
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        if (queue[position].serial > finished && queue[position].isAtOrAheadOf(work)) behindLink(queue[position]);
    }
}

void BlockerSearch::behindLink(const Link& link) {
    if (link.kind == Link::Kind::timelineSignal || link.kind == Link::Kind::fence) return;
    if (!followed_.emplace(&link, trail_.size()).second) return;
    if (link.kind == Link::Kind::queueWait) return behindWork({&tracker_.queues_.at(link.object), link.value});
    if (tracker_.semaphoreOf(link) == nullptr) return;
    if (link.kind == Link::Kind::timelineWait) return behindTimeline(link.object, link.value);
    found_.push_back({false, link.object, link.kind == Link::Kind::importedWait});
}

/// The batch with the lowest signal that gets there.
Work BlockerSearch::signalerOf(Id timeline, uint64_t value) {
    Work signaler;
    uint64_t lowest = UINT64_MAX;
    for (auto& [id, queue] : tracker_.queues_) {
        for (uint64_t position = queue.first(); position < queue.end(); ++position) {
            const Link& link = queue[position];
            if (link.kind != Link::Kind::timelineSignal || link.object != timeline) continue;
            if (link.value < value || link.value > lowest || tracker_.semaphoreOf(link) == nullptr) continue;
            lowest = link.value;
            signaler = {&queue, link.serial, link.isOrdered};
        }
    }
    return signaler;
}

/// A batch whose timeline signal has been reached is past its waits, and so are those before it.
uint64_t BlockerSearch::finishedOn(const Queue& queue) {
    uint64_t finished = queue.complete;
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        const Link& link = queue[position];
        const Semaphore* timeline =
            link.kind == Link::Kind::timelineSignal && link.isOrdered ? tracker_.semaphoreOf(link) : nullptr;
        if (timeline != nullptr && link.value <= timeline->timeline.reached) finished = std::max(finished, link.serial);
    }
    return finished;
}

}  // namespace vkfd::sync
