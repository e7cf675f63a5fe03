#pragma once

#include "generated/settings.h"

namespace vkfd {

/// Sets up, for each new instance, what the layer needs of the whole process.
void prepareProcess(const Settings& settings);

}  // namespace vkfd
