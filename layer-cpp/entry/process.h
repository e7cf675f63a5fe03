#pragma once

#include "generated/settings.h"

namespace vkfd {

/// Sets up, for each new instance, what the layer needs of the whole process.
void prepareProcess(const Settings& settings);

/// After the last one, the layer keeps no descriptor that it can do without.
void instanceEnded();

}  // namespace vkfd
