#pragma once

#include "checking/builtins.h"
#include "generated/hooks.h"
#include "os/origin_record.h"

namespace vkfd::track {

inline void update(Call& call, const auto& change) { call.device().state.with(change); }

inline void updateSync(Call& call, const auto& change) {
    update(call, [&](DeviceState& state) { change(state.sync); });
}

inline void destroy(Call& call, Object object) {
    update(call, [&](DeviceState& state) { state.remove(object); });
}

/// The part of a record that is the same for every class of object; nothing if descriptors are not to be tagged.
inline Known<OriginRecord> beginRecord(Call& call, ObjectClass objectClass, uint32_t exportTypes) {
    const DeviceIdentity& identity = *call.device().physical.identity;
    if (!call.settings().tagOrigins || !identity.hasUuids) return unknown;
    return OriginRecord{objectClass, identity, call.device().group, static_cast<uint8_t>(exportTypes)};
}

}  // namespace vkfd::track
