#include "facts/ownership.h"

#include "base/lists.h"
#include "model/ownership/handover.h"

namespace vkfd::facts {

Known<bool> driverClosedDescriptor(Call& call) {
    const auto* handover = call.findNote<Handover>();
    return handover != nullptr ? handover->wasClosedByDriver() : unknown;
}

Known<bool> wasOpenBeforeCall(Call& call, int fd) {
    const auto* before = call.findNote<OpenBeforeExport>();
    if (before == nullptr || !before->descriptors) return unknown;
    return anyOf(*before->descriptors,
                 [&](const WatchedFd& open) { return open.fd() == fd && open.isStillOpen() == true; });
}

}  // namespace vkfd::facts
