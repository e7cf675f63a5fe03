#include "harness/all.h"
#include "harness/newer_struct.h"

RULE("VUID-VkBufferCreateInfo-pNext-00920", "types that do not go together", lavapipe | swiftShader) {
    Gpu gpu;
    createBuffer(gpu, opaqueMemory | onlyIf(faulty, win32Memory));
}

RULE("VUID-VkBufferCreateInfo-pNext-00920", "with the host-pointer type", lavapipe | radv) {
    Gpu gpu({.deviceExtensions = {"VK_EXT_external_memory_host"}});
    createBuffer(gpu,
                 VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT | onlyIf(faulty, opaqueMemory | win32Memory));
}

RULE("VUID-VkBufferCreateInfo-pNext-00920", "with a type that the layer cannot ask about", testDriver) {
    Gpu gpu;
    createBuffer(gpu, VK_EXTERNAL_MEMORY_HANDLE_TYPE_RDMA_ADDRESS_BIT_NV | onlyIf(faulty, opaqueMemory));
}

RULE("VUID-VkImageCreateInfo-pNext-00990", "with a struct that has no bearing", lavapipe) {
    Gpu gpu;
    const VkImageSwapchainCreateInfoKHR noSwapchain{S_TYPE(IMAGE_SWAPCHAIN_CREATE_INFO_KHR)};
    VkImageCreateInfo info = imageInfo();
    info.pNext = &noSwapchain;
    createImage(gpu, opaqueMemory | onlyIf(faulty, win32Memory), info);
}

RULE("VUID-VkImageCreateInfo-pNext-00990", "types that each work alone", testDriver) {
    quirks("dma-buf,one-type-at-a-time");
    Gpu gpu;
    createImage(gpu, dmaBuf | onlyIf(faulty, opaqueMemory));
}

RULE("VUID-VkImageCreateInfo-pNext-00990", "types that do not go together", lavapipe | swiftShader) {
    Gpu gpu;
    createImage(gpu, opaqueMemory | onlyIf(faulty, win32Memory));
}

RULE("VUID-VkImageCreateInfo-pNext-00990", "the query carries the format list", testDriver) {
    Gpu gpu;
    const VkFormat formats[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB};
    const VkImageFormatListCreateInfo list{S_TYPE(IMAGE_FORMAT_LIST_CREATE_INFO), nullptr, 2, formats};
    VkImageCreateInfo info = imageInfo();
    info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    if (!faulty) info.pNext = &list;
    createImage(gpu, opaqueMemory, info);
}

SILENT("an unknown struct may be what makes the handle type possible", testDriver) {
    Gpu gpu;
    VkImageCreateInfo image = imageInfo();
    VkBufferCreateInfo buffer = bufferInfo();
    image.pNext = buffer.pNext = &unknownStruct;
    createImage(gpu, win32Memory, image);
    createBuffer(gpu, win32Memory, buffer);
}

RULE("VUID-VkImageCreateInfo-pNext-01443", "preinitialized", lavapipe) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.tiling = VK_IMAGE_TILING_LINEAR;
    info.initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED;
    createImage(gpu, onlyIf(faulty, opaqueMemory), info);
}

RULE("VUID-VkImageCreateInfo-pNext-09654", "alignment control", radv) {
    Gpu gpu;
    const NewerStruct<uint32_t> control{1000575002};
    VkImageCreateInfo info = imageInfo();
    info.pNext = &control;
    createImage(gpu, onlyIf(faulty, opaqueMemory), info);
}

PROGRAM("plain resources and memory") {
    quirks("dma-buf,linear-modifier,logs-queries");
    Gpu gpu;
    bind(gpu, Form::plain, createBuffer(gpu, 0), allocate(gpu));
    bind(gpu, Form::plain, createImage(gpu, 0), allocate(gpu));
}
