#pragma once

#include "model/device.h"

namespace vkfd::sync {

/// Whether every operation on the device's semaphores and fences has gone through the layer, and taken effect.
bool hasSeenAllOperations(const Device* device);

/// Only for an object that the call under way names, which keeps it alive. The tracker learns the answer.
Known<bool> askIfNotYet(Device& device, const Question& question);

/// Brings the tracker up to date on unfinished work, and gives the questions that got an answer.
std::vector<Question> askAboutProgress(Device& device);

/// Asks the driver the questions that `gather`, called under the device's lock, comes up with. Work that the layer has
/// not seen complete may be complete all the same, so only the driver's word counts. It never waits.
bool confirmsUnfinished(Device* device, FunctionRef<Evidence(Tracker&)> gather);

}  // namespace vkfd::sync
