#include "harness/memory.h"

#include <bit>

VkResult tryAllocate(const Gpu& gpu, const Allocation& allocation, VkDeviceMemory* memory) {
    const void* next = allocation.next;
    const VkExportMemoryAllocateInfo exportable{S_TYPE(EXPORT_MEMORY_ALLOCATE_INFO), next, allocation.exportable};
    if (allocation.exportable != 0) next = &exportable;
    const VkMemoryDedicatedAllocateInfo dedicated{S_TYPE(MEMORY_DEDICATED_ALLOCATE_INFO), next, allocation.image,
                                                  allocation.buffer};
    if (allocation.image != VK_NULL_HANDLE || allocation.buffer != VK_NULL_HANDLE) next = &dedicated;
    const VkMemoryAllocateInfo info{S_TYPE(MEMORY_ALLOCATE_INFO), next, allocation.size, allocation.typeIndex};
    return vkAllocateMemory(gpu.device, &info, nullptr, memory);
}

VkDeviceMemory allocate(Gpu& gpu, const Allocation& allocation) {
    VkDeviceMemory memory = VK_NULL_HANDLE;
    OK(tryAllocate(gpu, allocation, &memory));
    return gpu.own(memory, vkFreeMemory);
}

int exportMemory(const Gpu& gpu, VkDeviceMemory memory, VkExternalMemoryHandleTypeFlagBits type) {
    const VkMemoryGetFdInfoKHR info{S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, memory, type};
    int fd = -1;
    OK(DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)(gpu.device, &info, &fd));
    return fd;
}

int exportNewMemory(Gpu& gpu, Allocation allocation, VkExternalMemoryHandleTypeFlagBits type) {
    allocation.exportable |= type;
    return exportMemory(gpu, allocate(gpu, allocation), type);
}

VkResult tryImportMemory(Gpu& gpu, int fd, Allocation allocation, VkExternalMemoryHandleTypeFlagBits type,
                         VkDeviceMemory* memory) {
    const VkImportMemoryFdInfoKHR import{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), allocation.next, type, fd};
    allocation.next = &import;
    VkDeviceMemory made = VK_NULL_HANDLE;
    const VkResult result = tryAllocate(gpu, allocation, &made);
    if (result == VK_SUCCESS) gpu.own(made, vkFreeMemory);
    if (result == VK_SUCCESS && memory != nullptr) *memory = made;
    return result;
}

VkDeviceMemory importMemory(Gpu& gpu, int fd, const Allocation& allocation, VkExternalMemoryHandleTypeFlagBits type) {
    VkDeviceMemory memory = VK_NULL_HANDLE;
    if (!OK(tryImportMemory(gpu, fd, allocation, type, &memory))) close(fd);
    return memory;
}

uint32_t queryFd(const Gpu& gpu, int fd, VkExternalMemoryHandleTypeFlagBits type) {
    VkMemoryFdPropertiesKHR properties{S_TYPE(MEMORY_FD_PROPERTIES_KHR)};
    OK(DEVICE_FUNCTION(gpu, vkGetMemoryFdPropertiesKHR)(gpu.device, type, fd, &properties));
    return properties.memoryTypeBits;
}

uint32_t firstTypeFor(const Gpu& gpu, int dmaBufFd) { return std::countr_zero(queryFd(gpu, dmaBufFd)); }

VkBufferCreateInfo bufferInfo(VkDeviceSize size) {
    return {.sType = S_TYPE(BUFFER_CREATE_INFO), .size = size, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
}

VkImageCreateInfo imageInfo(uint32_t width) {
    return {.sType = S_TYPE(IMAGE_CREATE_INFO),
            .imageType = VK_IMAGE_TYPE_2D,
            .format = VK_FORMAT_R8G8B8A8_UNORM,
            .extent = {width, 16, 1},
            .mipLevels = 1,
            .arrayLayers = 1,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
}

VkBuffer createBuffer(Gpu& gpu, VkExternalMemoryHandleTypeFlags types, VkBufferCreateInfo info) {
    const VkExternalMemoryBufferCreateInfo external{S_TYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO), info.pNext, types};
    if (types != 0) info.pNext = &external;
    VkBuffer buffer = VK_NULL_HANDLE;
    OK(vkCreateBuffer(gpu.device, &info, nullptr, &buffer));
    return gpu.own(buffer, vkDestroyBuffer);
}

VkImage createImage(Gpu& gpu, VkExternalMemoryHandleTypeFlags types, VkImageCreateInfo info) {
    const VkExternalMemoryImageCreateInfo external{S_TYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO), info.pNext, types};
    if (types != 0) info.pNext = &external;
    VkImage image = VK_NULL_HANDLE;
    OK(vkCreateImage(gpu.device, &info, nullptr, &image));
    return gpu.own(image, vkDestroyImage);
}

VkDeviceSize requiredSize(const Gpu& gpu, VkBuffer buffer) {
    const VkBufferMemoryRequirementsInfo2 info{S_TYPE(BUFFER_MEMORY_REQUIREMENTS_INFO_2), nullptr, buffer};
    VkMemoryRequirements2 requirements{S_TYPE(MEMORY_REQUIREMENTS_2)};
    vkGetBufferMemoryRequirements2(gpu.device, &info, &requirements);
    return requirements.memoryRequirements.size;
}

VkDeviceSize requiredSize(const Gpu& gpu, VkImage image, const void* next) {
    const VkImageMemoryRequirementsInfo2 info{S_TYPE(IMAGE_MEMORY_REQUIREMENTS_INFO_2), next, image};
    VkMemoryRequirements2 requirements{S_TYPE(MEMORY_REQUIREMENTS_2)};
    vkGetImageMemoryRequirements2(gpu.device, &info, &requirements);
    return requirements.memoryRequirements.size;
}

void bind(const Gpu& gpu, Form form, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset) {
    const VkBindBufferMemoryInfo info{S_TYPE(BIND_BUFFER_MEMORY_INFO), nullptr, buffer, memory, offset};
    OK(form == Form::plain ? vkBindBufferMemory(gpu.device, buffer, memory, offset)
                           : vkBindBufferMemory2(gpu.device, 1, &info));
}

void bind(const Gpu& gpu, Form form, VkImage image, VkDeviceMemory memory, VkDeviceSize offset, const void* next) {
    const VkBindImageMemoryInfo info{S_TYPE(BIND_IMAGE_MEMORY_INFO), next, image, memory, offset};
    OK(form == Form::plain ? vkBindImageMemory(gpu.device, image, memory, offset)
                           : vkBindImageMemory2(gpu.device, 1, &info));
}
