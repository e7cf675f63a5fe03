#include "harness/all.h"

#define UNSUPPORTED \
    "VUID-VkExportMemoryAllocateInfo-handleTypes-09860 VUID-VkExportMemoryAllocateInfo-handleTypes-00656"

RULE("VUID-VkMemoryAllocateInfo-None-06657", "a descriptor and a host pointer", lavapipe) {
    Gpu gpu({.deviceExtensions = {"VK_EXT_external_memory_host"}});
    alignas(4096) static char host[usualSize];
    const VkImportMemoryHostPointerInfoEXT second{S_TYPE(IMPORT_MEMORY_HOST_POINTER_INFO_EXT), nullptr,
                                                  VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, host};
    importMemory(gpu, exportNewMemory(gpu), {.next = faulty ? &second : nullptr});
}

RULE("VUID-VkMemoryAllocateInfo-allocationSize-07899", "nothing to export", lavapipe) {
    Gpu gpu;
    allocate(gpu, {opaqueMemory, faulty ? 0u : 1u});
}

RULE("VUID-VkMemoryAllocateInfo-opaqueCaptureAddress-03333", "an address for imported memory", lavapipe) {
    Gpu gpu;
    const VkMemoryOpaqueCaptureAddressAllocateInfo address{S_TYPE(MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO), nullptr,
                                                           faulty ? 4096u : 0u};
    importMemory(gpu, exportNewMemory(gpu), {.next = &address});
}

RULE("VUID-VkMemoryAllocateFlagsInfo-flags-10760", "zeroing imported memory", lavapipe) {
    Gpu gpu;
    constexpr VkMemoryAllocateFlags zeroInitialize = 8;
    const VkMemoryAllocateFlagsInfo flags{S_TYPE(MEMORY_ALLOCATE_FLAGS_INFO), nullptr, faulty ? zeroInitialize : 0};
    importMemory(gpu, exportNewMemory(gpu), {.next = &flags});
}

RULE("VUID-VkMemoryAllocateInfo-None-12523", "a dma-buf on two devices", guestTestDriver) {
    quirks("dma-buf");
    Gpu gpu({.physicalIndices = {0, 1}});
    importMemory(gpu, newDmaBuf(usualSize), {.typeIndex = faulty ? 2u : 1u}, dmaBuf);
}

RULE(UNSUPPORTED, "a type that the driver lacks", lavapipe | swiftShader) {
    Gpu gpu;
    allocate(gpu, {faulty ? win32Memory : opaqueMemory});
}

RULE(UNSUPPORTED, "types that each work alone", testDriver) {
    quirks("dma-buf,one-type-at-a-time");
    Gpu gpu;
    allocate(gpu, {dmaBuf | onlyIf(faulty, opaqueMemory)});
}

RULE(UNSUPPORTED, "for the dedicated resource", testDriver) {
    quirks(faulty ? "cannot-export" : "");
    Gpu gpu;
    allocate(gpu, {.exportable = opaqueMemory, .buffer = createBuffer(gpu, opaqueMemory)});
}

RULE(UNSUPPORTED, "before any resource shows that the driver shares uncommon ones", testDriver) {
    quirks("only-uncommon");
    Gpu gpu;
    VkBufferCreateInfo info = bufferInfo();
    info.usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    if (!faulty) createBuffer(gpu, opaqueMemory, info);
    allocate(gpu, {opaqueMemory});
}

SILENT("a driver shares only uncommon buffers, and one is exported and imported without dedication", testDriver) {
    quirks("only-uncommon");
    Gpu gpu;
    VkBufferCreateInfo info = bufferInfo();
    info.usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    VkBuffer exported = createBuffer(gpu, opaqueMemory, info);
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
    bind(gpu, Form::plain, exported, memory);
    bind(gpu, Form::plain, createBuffer(gpu, opaqueMemory, info), importMemory(gpu, exportMemory(gpu, memory)));
}

RULE("VUID-VkMemoryAllocateInfo-pNext-00639", "a dedicated-only type", testDriver) {
    quirks("dedicated-only");
    Gpu gpu;
    allocate(gpu, {.exportable = opaqueMemory, .image = faulty ? VK_NULL_HANDLE : createImage(gpu, opaqueMemory)});
}

SILENT("an unknown struct may be what dedicates the memory", testDriver) {
    quirks("dedicated-only");
    Gpu gpu;
    allocate(gpu, {.exportable = opaqueMemory, .next = &unknownStruct});
}
