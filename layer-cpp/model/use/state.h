#pragma once

#include "model/device.h"
#include "model/use/attachments.h"
#include "model/use/memories.h"
#include "model/use/recordings.h"
#include "model/use/resource.h"

namespace vkfd::usage {

/// The signals that have been asked of a timeline.
struct Signals {
    uint64_t highest = 0;
    /// The last one that keeps its place in a queue, and the payload that it was for.
    uint64_t queue = 0;
    uint64_t queued = 0;
    uint64_t generation = 0;
};

/// What `check_use` keeps for a device. It is used under the device's lock.
struct State {
    uint32_t queueFamilyCount = 0;
    Known<bool> hasSynchronization2;

    Memories memories;
    std::unordered_map<Object, Resource, ObjectHash> resources;
    Attachments attachments;
    Recordings recordings;
    std::unordered_map<uint64_t, Signals> timelines;

    uint64_t submissionCount = 0;
    /// Of submitted waits that another process may be behind.
    uint64_t sharedWaitCount = 0;
};

inline State& stateOf(DeviceState& device) { return device.features.get<State>(); }

/// Null unless it is bound to shared memory, and no other object has its handle.
inline const Resource* findShared(DeviceState& device, Object resource) {
    const auto& resources = stateOf(device).resources;
    const auto found = resources.find(resource);
    if (found == resources.end() || found->second.bindings.empty()) return nullptr;
    auto& table = resource.type == VK_OBJECT_TYPE_BUFFER ? device.buffers : device.images;
    return table.find(resource.id) != nullptr ? &found->second : nullptr;
}

}  // namespace vkfd::usage
