// Built against Vulkan 1.4 headers, to run under a layer that was built from 1.3.
#include "harness/all.h"

static_assert(VK_HEADER_VERSION_COMPLETE >= VK_MAKE_API_VERSION(0, 1, 4, 0));

PROGRAM("Vulkan 1.4") {
    Gpu gpu({.apiVersion = VK_API_VERSION_1_4,
             .deviceExtensions = {"VK_KHR_maintenance5", "VK_KHR_maintenance6", "VK_KHR_maintenance8"}});

    // The real usage is in a struct that the layer does not know.
    const VkBufferUsageFlags2CreateInfo usage{S_TYPE(BUFFER_USAGE_FLAGS_2_CREATE_INFO), nullptr,
                                              VK_BUFFER_USAGE_2_STORAGE_BUFFER_BIT};
    const VkBufferCreateInfo info{.sType = S_TYPE(BUFFER_CREATE_INFO), .pNext = &usage, .size = usualSize};
    VkBuffer exported = createBuffer(gpu, dmaBuf, info), imported = createBuffer(gpu, dmaBuf, info);
    const int fd = exportNewMemory(gpu, {.buffer = exported}, dmaBuf);

    VkResult bound = VK_NOT_READY;
    const VkBindMemoryStatus status{S_TYPE(BIND_MEMORY_STATUS), nullptr, &bound};
    const VkBindBufferMemoryInfo binding{S_TYPE(BIND_BUFFER_MEMORY_INFO), &status, imported,
                                         importMemory(gpu, fd, {.buffer = imported}, dmaBuf)};
    OK(vkBindBufferMemory2(gpu.device, 1, &binding));
    OK(bound);

    // A command that the layer has never heard of gets through it.
    void* data = nullptr;
    const VkMemoryMapInfo map{S_TYPE(MEMORY_MAP_INFO), nullptr, 0, binding.memory, 0, VK_WHOLE_SIZE};
    OK(DEVICE_FUNCTION(gpu, vkMapMemory2)(gpu.device, &map, &data));

    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    submit(gpu, {.signals = {semaphore}, .via = Via::submit2});
    importFd(gpu, createFence(gpu), exportFd(gpu, semaphore, syncFdSemaphore), syncFdFence, temporarily);

    // What the layer does know, it still reports.
    if (faulty) exportMemory(gpu, allocate(gpu));
}

/// Without the layer's word, the faulty run would hang.
static void exportFenceMaybeUnsignaled(const GpuOptions& options) {
    Gpu gpu(options);
    close(exportFd(gpu, createFence(gpu, syncFdFence, !faulty), syncFdFence));
}

PROGRAM("an unsignaled fence in Vulkan 1.4") { exportFenceMaybeUnsignaled({.apiVersion = VK_API_VERSION_1_4}); }
PROGRAM("an unsignaled fence with maintenance5") {
    exportFenceMaybeUnsignaled({.deviceExtensions = {"VK_KHR_maintenance5"}});
}
