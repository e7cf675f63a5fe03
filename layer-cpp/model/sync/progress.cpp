// What can be said of work that has been submitted.
#include "model/sync/tracker.h"

namespace vkfd::sync {
namespace {

bool isOutstanding(Work work) { return work.queue != nullptr && work.serial > work.queue->complete; }

bool holdsUp(const Link& link, Work work) {
    return link.kind == Link::Kind::timelineWait && link.serial > work.queue->complete && link.isAtOrAheadOf(work);
}

}  // namespace

Semaphore* Tracker::semaphoreOf(const Link& link) {
    Semaphore* semaphore = semaphores.find(link.object);
    return semaphore != nullptr && semaphore->timeline.generation == link.generation ? semaphore : nullptr;
}

void Tracker::assure(const Link& signal) {
    Semaphore* semaphore = signal.kind == Link::Kind::timelineSignal ? semaphoreOf(signal) : nullptr;
    if (semaphore != nullptr) semaphore->timeline.assured = std::max(semaphore->timeline.assured, signal.value);
}

void Tracker::forget(const Link& oldest) {
    Semaphore* semaphore = oldest.kind == Link::Kind::timelineSignal ? semaphoreOf(oldest) : nullptr;
    if (semaphore == nullptr) return;
    semaphore->timeline.assured = std::max(semaphore->timeline.assured, oldest.value);
    semaphore->timeline.forgotten = std::max(semaphore->timeline.forgotten, oldest.value);
}

bool Tracker::isAssured(const Link& wait) {
    const Semaphore* semaphore = semaphoreOf(wait);
    return semaphore == nullptr || semaphore->current().isShared || wait.value <= semaphore->timeline.assured;
}

void Tracker::link(Work work, Link::Kind kind, Id object, uint64_t generation, uint64_t value) {
    Queue& queue = *work.queue;
    const Link added{kind, work.isOrdered, work.serial, object, generation, value};
    // A signal that is forgotten, or that need not wait its turn, gets the benefit of the doubt.
    if (queue.isFull()) forget(queue[queue.first()]);
    if (!work.isOrdered) assure(added);
    queue.add(added);
}

bool Tracker::settle(Queue& queue) {
    const uint64_t before = queue.settled;
    for (; queue.settled < queue.end(); ++queue.settled) {
        const Link& next = queue[queue.settled];
        if (next.kind == Link::Kind::timelineWait && next.isOrdered && next.serial > queue.complete && !isAssured(next))
            break;
        assure(next);
    }
    return queue.settled != before;
}

void Tracker::settleAll() {
    // A signal that one queue gets to may free another.
    for (bool hasMoved = true; hasMoved;) {
        hasMoved = false;
        for (auto& [id, queue] : queues_) hasMoved |= settle(queue);
    }
}

bool Tracker::dependsOnUnsubmittedSignal(Id id) {
    const Semaphore* semaphore = semaphores.find(id);
    if (semaphore == nullptr || semaphore->hasSignal() != true || !isOutstanding(semaphore->lastSignal)) return false;
    settleAll();

    const Work work = semaphore->lastSignal;
    const Queue& queue = *work.queue;
    for (uint64_t position = work.isOrdered ? queue.settled : queue.first(); position < queue.end(); ++position) {
        if (holdsUp(queue[position], work) && !isAssured(queue[position])) return true;
    }
    return false;
}

std::vector<Question> Tracker::blockersOf(Work work) {
    std::vector<Question> blockers;
    const Queue& queue = *work.queue;
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        const Link& wait = queue[position];
        const Semaphore* semaphore = holdsUp(wait, work) ? semaphoreOf(wait) : nullptr;
        if (semaphore == nullptr || wait.value <= semaphore->timeline.reached) continue;
        const auto same =
            std::find_if(blockers.begin(), blockers.end(), [&](Question q) { return q.object == wait.object; });
        if (same == blockers.end()) {
            blockers.push_back({false, wait.object, wait.value});
        } else {
            same->value = std::max(same->value, wait.value);
        }
    }
    return blockers;
}

std::vector<Question> Tracker::witnessesOf(Work work) {
    const Queue& queue = *work.queue;
    if (work.serial <= queue.unprovable) return {};
    std::vector<Question> witnesses;
    for (uint64_t position = queue.first(); position < queue.end(); ++position) {
        const Link& link = queue[position];
        if (link.serial != work.serial) continue;
        if (link.kind == Link::Kind::timelineSignal) {
            const Semaphore* semaphore = semaphoreOf(link);
            if (semaphore == nullptr || link.value <= semaphore->timeline.reached) return {};
            witnesses.push_back({false, link.object, link.value});
        } else if (link.kind == Link::Kind::fence) {
            const Fence* fence = fences.find(link.object);
            if (fence == nullptr || fence->work != work || !fence->showsOnlyItsOwnWork()) return {};
            witnesses.push_back({true, link.object, 0});
        }
    }
    return witnesses;
}

std::vector<Question> Tracker::openQuestions() {
    std::vector<Question> questions;
    const auto add = [&](bool isFence, Id object) {
        const auto isSame = [&](const Question& other) { return other.isFence == isFence && other.object == object; };
        if (std::none_of(questions.begin(), questions.end(), isSame)) questions.push_back({isFence, object, 0});
    };
    for (const auto& [id, queue] : queues_) {
        for (uint64_t position = queue.first(); position < queue.end(); ++position) {
            const Link& link = queue[position];
            if (link.serial <= queue.complete) continue;
            if (link.kind == Link::Kind::fence) {
                const Fence* fence = fences.find(link.object);
                if (fence != nullptr && fence->showsOnlyItsOwnWork()) add(true, link.object);
            } else if (link.kind == Link::Kind::timelineWait || link.kind == Link::Kind::timelineSignal) {
                if (semaphoreOf(link) != nullptr) add(false, link.object);
            }
        }
    }
    return questions;
}

Evidence Tracker::evidenceThatUnfinished(Work work) {
    return isOutstanding(work) ? Evidence{blockersOf(work), witnessesOf(work)} : Evidence();
}

Evidence Tracker::evidenceThatAwaited(const Semaphore& semaphore) {
    // With a newer signal, the wait belongs to the signal before it, however long it takes.
    if (semaphore.wasWaitOnTemporary || semaphore.isSignalNewerThanWait) return {};
    return evidenceThatUnfinished(semaphore.lastWait);
}

Evidence Tracker::evidenceThatBusy(Id id) {
    const Fence* fence = fences.find(id);
    if (fence == nullptr || !isOutstanding(fence->work)) return {};
    if (fence->showsOnlyItsOwnWork()) return {{}, {{true, id, 0}}};
    return {blockersOf(fence->work), {}};
}

}  // namespace vkfd::sync
