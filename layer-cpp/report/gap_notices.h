#pragma once

#include "report/reporter.h"

namespace vkfd {

/// Words what os/gaps.h has noted and nobody has told yet.
void tellGaps(const Reporter& reporter);

}  // namespace vkfd
