#include "harness/all.h"
#include "harness/newer_struct.h"

namespace {

/// Host-visible, unless the run is faulty.
VkDeviceMemory importToMap(Gpu& gpu) {
    VkPhysicalDeviceMemoryProperties properties{};
    vkGetPhysicalDeviceMemoryProperties(gpu.physical, &properties);
    uint32_t index = 0;
    while (((properties.memoryTypes[index].propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0) == faulty)
        ++index;
    return importMemory(gpu, exportNewMemory(gpu, {.typeIndex = index}), {.typeIndex = index});
}

}  // namespace

RULE("VUID-vkMapMemory-memory-00682", "imported device memory", radv | testDriver) {
    Gpu gpu;
    void* data = nullptr;
    OK(vkMapMemory(gpu.device, importToMap(gpu), 0, VK_WHOLE_SIZE, 0, &data));
}

RULE("VUID-VkMemoryMapInfo-memory-07962", "imported device memory", radv) {
    struct Range {
        VkMemoryMapFlags flags;
        VkDeviceMemory memory;
        VkDeviceSize offset;
        VkDeviceSize size;
    };
    Gpu gpu({.deviceExtensions = {"VK_KHR_map_memory2"}});
    const NewerStruct<Range> info{1000271000, nullptr, {0, importToMap(gpu), 0, VK_WHOLE_SIZE}};
    const auto map = reinterpret_cast<VkResult (*)(VkDevice, const void*, void**)>(
        vkGetDeviceProcAddr(gpu.device, "vkMapMemory2KHR"));
    void* data = nullptr;
    OK(map(gpu.device, &info, &data));
}
