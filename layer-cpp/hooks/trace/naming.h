#pragma once

#include "base/payload_name.h"
#include "model/call.h"

/// Finds the name of the payload behind a descriptor.
namespace vkfd::hooks::trace {

/// No name for a file that has nothing to do with graphics: programs send those too.
PayloadName nameIfShared(int fd);

/// `earlier` is what the object's payload is called already, if the export refers to it.
PayloadName nameExported(Call& call, int fd, PayloadName earlier);

/// Asks the kernel once in a call, and must first do so before the driver has had the descriptor.
PayloadName nameImported(Call& call, int fd);

/// What one of the two above has given in this call.
PayloadName nameAsSeen(const Call& call);

}  // namespace vkfd::hooks::trace
