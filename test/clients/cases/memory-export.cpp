#include "harness/all.h"

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-00671", "not allocated as exportable", lavapipe | swiftShader) {
    Gpu gpu;
    close(exportMemory(gpu, allocate(gpu, {onlyIf(!faulty, opaqueMemory)})));
}

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-00671", "exportable as another type", guest | radv | nvk) {
    Gpu gpu;
    close(exportMemory(gpu, allocate(gpu, {faulty ? opaqueMemory : dmaBuf}), dmaBuf));
}

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-00671", "after the handle of exportable memory is reused", lavapipe) {
    Gpu gpu;
    allocate(gpu, {opaqueMemory});
    gpu.dropLast();
    close(exportMemory(gpu, allocate(gpu, {onlyIf(!faulty, opaqueMemory)})));
}

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-00671", "in a Vulkan 1.0 program", lavapipe) {
    Gpu gpu({.apiVersion = VK_API_VERSION_1_0,
             .instanceExtensions = {"VK_KHR_get_physical_device_properties2", "VK_KHR_external_memory_capabilities"},
             .deviceExtensions = {"VK_KHR_external_memory"}});
    VkBuffer buffer = createBuffer(gpu, opaqueMemory);
    VkDeviceMemory memory = allocate(gpu, {onlyIf(!faulty, opaqueMemory)});
    bind(gpu, Form::plain, buffer, memory);
    close(exportMemory(gpu, memory));
}

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-00672", "a Windows handle type", lavapipe) {
    Gpu gpu;
    close(exportMemory(gpu, allocate(gpu, {opaqueMemory}), faulty ? win32Memory : opaqueMemory));
}

RULE("VUID-VkMemoryGetFdInfoKHR-handleType-12524", "memory on two devices", testDriver) {
    quirks("dma-buf");
    Gpu gpu({.physicalIndices = {0, 1}});
    close(exportNewMemory(gpu, {.typeIndex = faulty ? 2u : 0u}, dmaBuf));
}
