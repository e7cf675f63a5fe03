#pragma once

#include <set>

#include "model/sync/tracker.h"

namespace vkfd::sync {

/// A shared or imported payload that nothing submitted on this device will signal.
struct Blocker {
    bool isFence = false;
    Id object = 0;
    /// Else it was made here, and exported.
    bool isImported = false;
    /// Only of a timeline.
    std::optional<uint64_t> wanted = std::nullopt;
    uint64_t reached = 0;
};

/// Follows unfinished work back, across queues, to the shared payloads that it waits for. It goes by what the tracker
/// has seen, and nobody can see a binary semaphore's state: it may find payloads that have since been signaled.
class BlockerSearch {
  public:
    explicit BlockerSearch(Tracker& tracker) : tracker_(tracker) {}

    /// For a fence that is unsignaled, or a timeline value.
    void behind(const Question& awaited);
    void behindQueue(Id queue);

    const std::vector<Blocker>& found() const { return found_; }

    /// A quick look, with no search: the queues with unfinished work, if any of that waits for a shared payload.
    std::vector<Id> queuesAtRisk();

  private:
    void behindFence(Id id);
    void behindTimeline(Id id, uint64_t value);
    void behindWork(Work work);
    void behindLink(const Link& link);
    bool isOpenWaitForShared(const Link& link);
    Work signalerOf(Id timeline, uint64_t value);
    uint64_t finishedOn(const Queue& queue);

    Tracker& tracker_;
    /// The timeline values whose signals the search is now following.
    std::vector<Question> trail_;
    /// Each link is followed once for each length of the trail.
    std::set<std::pair<const Link*, size_t>> followed_;
    std::vector<Blocker> found_;
};

}  // namespace vkfd::sync
