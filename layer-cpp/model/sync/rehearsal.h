#pragma once

#include "model/sync/tracker.h"

namespace vkfd::sync {

/// A binary semaphore that has been imported or exported, as a wait or a signal finds it.
struct Found {
    Payloads payloads;
    /// Its signal is behind a timeline value that nothing submitted will reach.
    bool dependsOnUnsubmittedSignal = false;
};

/// Goes through the waits and signals of one call, in order, and leaves the tracker's payloads as they were: the call
/// may yet be kept from the driver. It allocates nothing. Only the newest rehearsal of a tracker may be used.
class Rehearsal {
  public:
    explicit Rehearsal(Tracker& tracker) : tracker_(tracker), number_(++tracker.rehearsals_) {}

    /// Both give nothing for any other semaphore.
    Known<Found> wait(Id semaphore, std::optional<uint64_t> value);
    Known<Found> signal(Id semaphore);

    /// Whether the batches so far, on this queue, may be held up until after a later call.
    bool mayBeHeld(Id queue);

  private:
    Payloads& payloadsOf(Semaphore& semaphore) const;

    Tracker& tracker_;
    uint64_t number_;
    bool signalsTimeline_ = false;
    bool waitsAhead_ = false;
};

}  // namespace vkfd::sync
