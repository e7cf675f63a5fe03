#pragma once

#include "model/device.h"

namespace vkfd::sync {

/// Asks the driver the questions that `gather`, called under the device's lock, comes up with. Work that the layer has
/// not seen complete may be complete all the same, so only the driver's word counts. It never waits.
bool confirmsUnfinished(Device* device, FunctionRef<Evidence(Tracker&)> gather);

}  // namespace vkfd::sync
