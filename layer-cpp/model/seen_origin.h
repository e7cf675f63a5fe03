#pragma once

#include "model/call.h"
#include "os/origin_record.h"

namespace vkfd {

/// Asks the kernel only the first time in a call.
const Known<OriginRecord>& seeOrigin(Call& call, int fd);

/// Once the descriptor is the driver's, only what has already been read of it can be used.
Known<OriginRecord> originAsSeen(const Call& call);

}  // namespace vkfd
