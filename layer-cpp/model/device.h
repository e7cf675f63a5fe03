#pragma once

#include <atomic>
#include <unordered_map>

#include "base/typed_slots.h"
#include "model/active_call.h"
#include "model/instance.h"
#include "model/memory.h"
#include "model/sync/tracker.h"

namespace vkfd {

struct DeviceState {
    ObjectTable<MemoryState> memories;
    ObjectTable<ResourceState> buffers;
    ObjectTable<ResourceState> images;
    std::unordered_map<uint64_t, std::vector<uint64_t>> imagesOfSwapchain;
    sync::Tracker sync;
    ActiveCalls activeCalls;
    SupportByType commonSupport;
    std::unordered_map<Object, std::string, ObjectHash> names;
    /// What features keep for this device, each in a type of its own.
    TypedSlots<> features;

    /// Unknown for a type that is not tracked.
    Known<bool> isAlive(Object object) const;

    /// Call it before the driver destroys the object, and so may give its handle to another.
    void remove(Object object);
};

struct Device {
    Device(Instance& owner, VkPhysicalDevice physicalHandle, const VkDeviceCreateInfo& info);

    /// Whether it follows any of them.
    bool follows(Topic some) const { return (static_cast<uint32_t>(topics) & static_cast<uint32_t>(some)) != 0; }

    Instance& instance;
    const PhysicalDevice& physical;
    const EnabledApi api;
    const Topic topics;
    const DeviceGroup group;
    /// What the program may do in valid ways that the registry lacks, as a mask of `effect`.
    const uint32_t unknownEffects;
    const bool goesBeyondRegistry;

    VkDevice handle = VK_NULL_HANDLE;
    PFN_vkGetDeviceProcAddr nextGetProcAddr = nullptr;
    DeviceDispatch next{};

    /// The program may have valid ways, which the registry lacks, to change semaphores and fences.
    std::atomic<bool> mayChangeSyncUnseen;
    /// The layer ran out of memory while recording a call.
    std::atomic<bool> hasMissedCalls = false;
    std::atomic<bool> isLost = false;

    Guarded<DeviceState> state;
};

}  // namespace vkfd
