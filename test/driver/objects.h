#pragma once

// A Vulkan driver that runs nothing. It offers only what no real driver here does: opaque fence descriptors, exportable
// timelines, dedicated-only types, several memory types, device groups, and misbehaviour on demand.

#include <vulkan/vk_icd.h>
#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <string_view>

namespace driver {

/// VKFD_TEST_DRIVER lists them. It is read each time, so that a case can change its mind.
inline bool hasQuirk(const char* name) {
    const char* quirks = std::getenv("VKFD_TEST_DRIVER");
    return quirks != nullptr && std::strstr(quirks, name) != nullptr;
}

/// Lets a test count what the layer asks.
inline void logQuery(const char* name) {
    if (hasQuirk("logs-queries")) std::printf("QUERY %s\n", name);
}

struct Dispatchable {
    uintptr_t loaderData = ICD_LOADER_MAGIC;
};

struct PhysicalDevice : Dispatchable {
    uint8_t index = 0;
};

struct Instance : Dispatchable {
    PhysicalDevice devices[2] = {{{}, 0}, {{}, 1}};
};

struct Device : Dispatchable {
    Dispatchable queues[2];
};

/// Memory, a buffer, an image, a semaphore or a fence.
struct Object {
    VkDeviceSize size = 0;
    bool isExternal = false;
    std::atomic<uint64_t> counter = 0;
    /// The driver's own descriptor for the payload.
    std::atomic<int> fd = -1;
    /// What a buffer is bound to.
    Object* memory = nullptr;
};

template <class Wanted, class Handle>
Wanted& from(Handle handle) {
    return *reinterpret_cast<Wanted*>(handle);
}

template <class Struct>
Struct* find(const void* pNext, VkStructureType sType) {
    auto* link = static_cast<VkBaseOutStructure*>(const_cast<void*>(pNext));
    // Bounded, so that a cyclic chain can get as far as the layer's recording.
    for (int length = 0; link != nullptr && length < 64; ++length, link = link->pNext) {
        if (link->sType == sType) return reinterpret_cast<Struct*>(link);
    }
    return nullptr;
}

template <class Item>
VkResult enumerate(std::span<const Item> items, uint32_t* count, Item* out) {
    const auto total = static_cast<uint32_t>(items.size());
    *count = out != nullptr ? std::min(*count, total) : total;
    if (out != nullptr) std::copy_n(items.begin(), *count, out);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

struct Entry {
    std::string_view name;
    PFN_vkVoidFunction function;
};

/// The cast checks the function against Vulkan's signature.
#define ENTRY(name, ...) \
    Entry { #name, reinterpret_cast < PFN_vkVoidFunction>(static_cast <PFN_##name>(__VA_ARGS__)) }

inline PFN_vkVoidFunction lookUp(std::span<const Entry> entries, std::string_view name) {
    const auto found =
        std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.name == name; });
    return found != entries.end() ? found->function : nullptr;
}

PFN_vkVoidFunction getDeviceProcAddr(VkDevice device, const char* name);

}  // namespace driver
