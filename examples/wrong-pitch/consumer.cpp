// Imports the producer's image with a pitch that it guesses, so that each row would be drawn a little further aside.
#include "common.h"

static VkDeviceMemory importImage(const Gpu& gpu, VkImage image) {
    uint64_t size = 0;
    const int fd = Parcel::receive(STDIN_FILENO, &size);
    const auto type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR, nullptr, 0};
    CHECK(EXTENSION(gpu, vkGetMemoryFdPropertiesKHR)(gpu.device, type, fd, &properties));

    const VkImportMemoryFdInfoKHR imported{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, type, fd};
    const VkMemoryDedicatedAllocateInfo dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, &imported, image,
                                                  VK_NULL_HANDLE};
    const VkMemoryAllocateInfo allocation{
        VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &dedicated, size,
        firstTypeIn(properties.memoryTypeBits & gpu.requirementsOf(image).memoryTypeBits)};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    CHECK(vkAllocateMemory(gpu.device, &allocation, nullptr, &memory));
    CHECK(vkBindImageMemory(gpu.device, image, memory, 0));
    return memory;
}

static void showFrame(const Gpu& gpu, VkSemaphore drawn) {
    const VkImportSemaphoreFdInfoKHR imported{VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
                                              nullptr,
                                              drawn,
                                              VK_SEMAPHORE_IMPORT_TEMPORARY_BIT,
                                              VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
                                              Parcel::receive(STDIN_FILENO)};
    CHECK(EXTENSION(gpu, vkImportSemaphoreFdKHR)(gpu.device, &imported));
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo submit{VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 1, &drawn, &stage, 0, nullptr, 0, nullptr};
    CHECK(vkQueueSubmit(gpu.queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(gpu.queue));
}

int main() {
    const Gpu gpu;
    VkSubresourceLayout plane{};
    // The mistake: drivers pad each row, so the pitch has to come from the producer.
    plane.rowPitch = VkDeviceSize{width} * 4;
    const VkImageDrmFormatModifierExplicitCreateInfoEXT layout{
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, nullptr, linearModifier, 1, &plane};
    const VkImage image = gpu.createImage(&layout);
    const VkDeviceMemory memory = importImage(gpu, image);

    const VkSemaphore drawn = gpu.createSemaphore(nullptr);
    for (int frame = 0; frame < frameCount; ++frame) showFrame(gpu, drawn);

    vkDestroySemaphore(gpu.device, drawn, nullptr);
    vkDestroyImage(gpu.device, image, nullptr);
    vkFreeMemory(gpu.device, memory, nullptr);
}
