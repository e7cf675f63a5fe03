// Imports that pile up, and devices that end with shared objects.
#include <deque>

#include "harness/all.h"

namespace {

#define LEFT "VUID-vkDestroyDevice-device-05137 VUID-vkDestroyDevice-device-00378"

[[gnu::noinline]] VkDeviceMemory importClientBuffer(const Gpu& gpu, int fd, VkExternalMemoryHandleTypeFlagBits type) {
    const VkImportMemoryFdInfoKHR import{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), nullptr, type, fd};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    OK(tryAllocate(gpu, {.next = &import}, &memory));
    return memory;
}

/// Keeps each received descriptor, and an import of it, for the newest `capacity` buffers.
void composite(VkExternalMemoryHandleTypeFlagBits type, size_t capacity, bool keepsDescriptors = true) {
    constexpr int limit = 256;
    limitOpenFiles(limit);
    Gpu gpu;
    const int source = exportNewMemory(gpu, {}, type);
    std::deque<std::pair<int, VkDeviceMemory>> cache;
    const auto dropOldest = [&] {
        close(cache.front().first);
        vkFreeMemory(gpu.device, cache.front().second, nullptr);
        cache.pop_front();
    };
    for (int frame = 0; frame < 600 && gpu.messages == 0; ++frame) {
        cache.emplace_back(keepsDescriptors ? dup(source) : -1, importClientBuffer(gpu, dup(source), type));
        if (cache.size() > capacity) dropOldest();
    }
    EXPECT(countOpenFiles() < limit * 4 / 5);
    while (!cache.empty()) dropOldest();
    close(source);
}

/// Gives the handle of an object that the device does not destroy for the program.
template <class Handle, class Info>
Handle createUnowned(const Gpu& gpu, VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                     const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    OK(create(gpu.device, &info, nullptr, &handle));
    return handle;
}

}  // namespace

RULE("VKFD-fd-leaked", "a compositor keeps each dma-buf and its import", radv) {
    composite(dmaBuf, faulty ? SIZE_MAX : 100);
}

RULE("VKFD-fd-leaked", "a compositor keeps each opaque import", lavapipe | swiftShader) {
    composite(opaqueMemory, faulty ? SIZE_MAX : 60);
}

RULE("VKFD-fd-leaked", "imports alone, where the driver keeps their descriptors", swiftShader) {
    composite(opaqueMemory, faulty ? SIZE_MAX : 120, false);
}

SILENT("imports that hold no descriptor grow, in a process with many sockets", lavapipe) {
    limitOpenFiles(256);
    Gpu gpu;
    for (int client = 0; client < 180; ++client) newSocket();
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
    for (int round = 0; round < 300; ++round) importMemory(gpu, exportMemory(gpu, memory));
}

RULE(LEFT, "imported memory", lavapipe | radv) {
    Gpu gpu;
    for (int round = 0; round < 3; ++round) {
        VkDeviceMemory memory = importClientBuffer(gpu, exportNewMemory(gpu), opaqueMemory);
        if (!faulty) vkFreeMemory(gpu.device, memory, nullptr);
    }
}

RULE(LEFT, "exported memory", lavapipe) {
    Gpu gpu;
    VkDeviceMemory memory = VK_NULL_HANDLE;
    OK(tryAllocate(gpu, {opaqueMemory}, &memory));
    close(exportMemory(gpu, memory));
    if (!faulty) vkFreeMemory(gpu.device, memory, nullptr);
}

RULE(LEFT, "an imported semaphore", swiftShader) {
    Gpu gpu;
    VkSemaphore semaphore = createUnowned(gpu, vkCreateSemaphore, VkSemaphoreCreateInfo{S_TYPE(SEMAPHORE_CREATE_INFO)});
    importFd(gpu, semaphore, newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
    if (!faulty) vkDestroySemaphore(gpu.device, semaphore, nullptr);
}

RULE(LEFT, "an imported fence", radv) {
    Gpu gpu;
    VkFence fence = createUnowned(gpu, vkCreateFence, VkFenceCreateInfo{S_TYPE(FENCE_CREATE_INFO)});
    importFd(gpu, fence, newOpaqueFenceFd(gpu), opaqueFence);
    if (!faulty) vkDestroyFence(gpu.device, fence, nullptr);
}
