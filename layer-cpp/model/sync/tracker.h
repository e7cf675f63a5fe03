#pragma once

#include <unordered_map>
#include <vector>

#include "base/object_table.h"
#include "model/sync/queue.h"

namespace vkfd::sync {

/// Something to ask the driver: is this fence unsignaled, or this timeline below `value`?
struct Question {
    bool isFence = false;
    Id object = 0;
    uint64_t value = 0;
};

/// Work is unfinished if the answer is yes to any of the blockers, or to all of the witnesses if there are any.
struct Evidence {
    std::vector<Question> blockers;
    std::vector<Question> witnesses;
};

/// One device's semaphores, fences and queues. An id that it does not know is ignored.
class Tracker {
  public:
    ObjectTable<Semaphore> semaphores;
    ObjectTable<Fence> fences;

    void createSemaphore(Id id, uint32_t flags, uint32_t exportTypes, std::optional<uint64_t> timelineValue);
    void createFence(Id id, uint32_t exportTypes, bool isSignaled);

    /// Whether any semaphore or fence has been imported into or exported from.
    bool hasExternal() const { return hasExternal_; }

    /// Starts a batch. Then give its waits, its signals and its fence, in that order. Allocates only for a new queue.
    Work beginBatch(Id queue, bool isOrdered);
    void wait(Work work, Id semaphore, std::optional<uint64_t> value);
    void signal(Work work, Id semaphore, std::optional<uint64_t> value);
    /// With no work, something other than a queue will signal it.
    void signalFence(Work work, Id fence);

    void importSemaphore(Id id, const Transfer& transfer);
    void importFence(Id id, const Transfer& transfer);
    void exportSemaphore(Id id, const Transfer& transfer);
    void exportFence(Id id, const Transfer& transfer);
    void acquireImage(Id semaphore, Id fence);
    void resetFence(Id id);

    void sawTimelineReach(Id id, uint64_t value);
    void sawFenceSignaled(Id id);
    void sawQueueIdle(Id queue);
    void sawDeviceIdle();

    /// Something that is not modelled may have signaled it, waited on it, reset it or imported into it.
    void forgetSemaphore(Id id);
    void forgetFence(Id id);

    /// For the semaphore's last wait or its last signal.
    Evidence evidenceThatUnfinished(Work work);
    Evidence evidenceThatAwaited(const Semaphore& semaphore);
    Evidence evidenceThatBusy(Id fence);
    /// One for each fence and timeline that work names which is not known to be complete.
    std::vector<Question> openQuestions();

    /// Whether the semaphore's signal waits, directly or not, for a timeline value that nothing submitted will reach.
    bool dependsOnUnsubmittedSignal(Id semaphore);

  private:
    friend class BlockerSearch;
    friend class Rehearsal;

    /// Null if the link's payload is gone.
    Semaphore* semaphoreOf(const Link& link);
    void markExternal(Primitive& primitive);
    void linkBinaryWait(Work work, Id id, const Semaphore& semaphore);
    void link(Work work, Link::Kind kind, Id object, uint64_t generation, uint64_t value);
    void assure(const Link& signal);
    void forget(const Link& oldest);
    bool isAssured(const Link& wait);
    bool settle(Queue& queue);
    void settleAll();
    std::vector<Question> blockersOf(Work work);
    std::vector<Question> witnessesOf(Work work);

    std::unordered_map<Id, Queue> queues_;
    uint64_t generations_ = 0;
    uint64_t rehearsals_ = 0;
    bool hasExternal_ = false;
};

}  // namespace vkfd::sync
