#pragma once

#include "base/bits.h"
#include "base/chain.h"
#include "base/lists.h"
#include "generated/checks.h"
#include "generated/hooks.h"
#include "model/call.h"

namespace vkfd::hooks {

/// The one way from the model's events to the checks. `at` is the field to blame. Gives whether a rule was broken.
bool checkEvent(Call& call, const auto& event, const Path& at = Path()) {
    const unsigned faultsBefore = call.faultCount();
    check(call, at, event);
    return call.faultCount() != faultsBefore;
}

inline void updateSync(Call& call, const auto& change) {
    call.update([&](DeviceState& state) { change(state.sync); });
}

inline void destroy(Call& call, Object object) {
    call.update([&](DeviceState& state) { state.remove(object); });
}

}  // namespace vkfd::hooks
