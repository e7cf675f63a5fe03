#pragma once

#include "model/use/state.h"

/// What waits and signals say about the order of work. The sync tracker is only read, and may know no semaphore.
namespace vkfd::usage {

struct Signal {
    uint64_t semaphore = 0;
    uint64_t value = 0;
    /// 0 unless it comes after all that was submitted to that queue before.
    uint64_t queue = 0;
};

struct SharedTimeline {
    /// What the signal's queue has already been asked to bring it to, or 0.
    uint64_t queued = 0;
};

/// Unknown unless the signal is of a timeline that has been imported or exported.
Known<SharedTimeline> sharedTimeline(DeviceState& device, const Signal& signal);

void noteSignal(DeviceState& device, const Signal& signal);
void forgetSignals(DeviceState& device, uint64_t semaphore);

/// A wait holds back later submissions too, and through other semaphores those of other queues.
void noteWait(DeviceState& device, uint64_t semaphore);

/// Whether work that this device has yet to be given may have to run first.
bool awaitsLaterSubmission(DeviceState& device, uint64_t semaphore, uint64_t value);

}  // namespace vkfd::usage
