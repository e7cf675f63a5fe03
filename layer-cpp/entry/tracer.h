#pragma once

#include <memory>

#include "report/reporter.h"

namespace vkfd {

/// Does nothing unless the instance's settings name a trace file.
void beginTrace(const std::shared_ptr<Reporter>& reporter);

}  // namespace vkfd
