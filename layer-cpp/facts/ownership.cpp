#include "facts/ownership.h"

#include "model/ownership/export_audit.h"
#include "model/ownership/handover.h"

namespace vkfd::facts {

Known<bool> driverClosedDescriptor(Call& call) {
    const auto* handover = call.findNote<Handover>();
    return handover != nullptr ? handover->wasClosedByDriver() : unknown;
}

Known<bool> exportWasOpenBefore(Call& call) {
    const auto* audit = call.findNote<ExportAudit>();
    return audit != nullptr ? audit->wasOpenBefore() : unknown;
}

}  // namespace vkfd::facts
