#pragma once

#include <memory>

#include "report/outputs.h"

/// A driver's fault comes back at every export, in every instance and test, and says nothing new. So the process writes
/// it once for each command and device, and then only lines that count the rest.
namespace vkfd::driverRepeats {

/// Counts one more, and gives how many that makes.
uint64_t count(const Occurrence& occurrence, const std::string& test);

/// The finding that later counts are written as copies of, and where to.
void keepFirst(const Finding& finding, std::shared_ptr<const Outputs> outputs);

void writeCounts();

}  // namespace vkfd::driverRepeats
