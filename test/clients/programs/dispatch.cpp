// Programs for the tests of the loader contract, and of layers built from edited registries.
#include <dlfcn.h>

#include <cstdio>
#include <cstring>

#include "harness/all.h"

namespace {

void printOwners(const GpuOptions& options) {
    const Gpu gpu(options);
    for (const char* name : {"vkCmdFillBuffer", "vkQueueSubmit", "vkWaitForFences", "vkAllocateMemory", "vkCreateImage",
                             "vkGetMemoryFdKHR", "vkGetFenceFdKHR", "vkNoSuchCommand"}) {
        const auto* function = reinterpret_cast<const void*>(vkGetDeviceProcAddr(gpu.device, name));
        Dl_info module{};
        const bool isOurs = function != nullptr && dladdr(function, &module) != 0 &&
                            std::strstr(module.dli_fname, "VkLayer_vkfd") != nullptr;
        std::printf("%s %s\n", name, function == nullptr ? "null" : isOurs ? "layer" : "driver");
    }
}

}  // namespace

PROGRAM("owners") { printOwners({}); }
PROGRAM("owners with no descriptor extension") { printOwners({.without = "VK_"}); }

PROGRAM("import with flag 0x80") {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore, 0x80);
}

PROGRAM("export with no handle type") {
    Gpu gpu;
    close(exportFd(gpu, createFence(gpu, opaqueFence), {}));
}

PROGRAM("query a host pointer") {
    const Gpu gpu({.without = "VK_", .deviceExtensions = {"VK_EXT_external_memory_host"}});
    alignas(4096) static char host[4096];
    VkMemoryHostPointerPropertiesEXT properties{S_TYPE(MEMORY_HOST_POINTER_PROPERTIES_EXT)};
    OK(DEVICE_FUNCTION(gpu, vkGetMemoryHostPointerPropertiesEXT)(
        gpu.device, VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, host, faulty ? nullptr : &properties));
}

PROGRAM("create a sampler") {
    Gpu gpu;
    const VkSamplerCreateInfo info{.sType = S_TYPE(SAMPLER_CREATE_INFO),
                                   .magFilter = faulty ? VK_FILTER_LINEAR : VK_FILTER_NEAREST};
    VkSampler sampler = VK_NULL_HANDLE;
    OK(vkCreateSampler(gpu.device, &info, nullptr, &sampler));
    gpu.own(sampler, vkDestroySampler);
}

PROGRAM("import a semaphore temporarily") {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore, temporarily);
}
