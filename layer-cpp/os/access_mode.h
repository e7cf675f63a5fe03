#pragma once

#include "base/known.h"

namespace vkfd {

/// Whether the descriptor was opened without the right to write.
Known<bool> isReadOnly(int fd);

}  // namespace vkfd
