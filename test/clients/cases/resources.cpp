#include "harness/all.h"

RULE("VUID-VkBufferCreateInfo-pNext-00920", "types that do not go together", lavapipe | swiftShader) {
    Gpu gpu;
    createBuffer(gpu, opaqueMemory | onlyIf(faulty, win32Memory));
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
