// usage: producer CONSUMER
// Starts the consumer, sends it an image as a dma-buf, and then a sync file for each frame.
#include <spawn.h>
#include <sys/wait.h>

#include "common.h"

/// The consumer's end of the socket is its standard input.
static int startConsumer(char** command) {
    int sockets[2];
    require(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets) == 0, "socketpair");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, sockets[1], STDIN_FILENO);
    require(posix_spawnp(nullptr, command[0], &actions, nullptr, command, environ) == 0, "starting the consumer");
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    return sockets[0];
}

static VkDeviceMemory shareImage(const Gpu& gpu, VkImage image, int socket) {
    const VkMemoryRequirements needs = gpu.requirementsOf(image);
    const VkExportMemoryAllocateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr,
                                                VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    const VkMemoryDedicatedAllocateInfo dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, &exportable, image,
                                                  VK_NULL_HANDLE};
    const VkMemoryAllocateInfo allocation{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &dedicated, needs.size,
                                          firstTypeIn(needs.memoryTypeBits)};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    CHECK(vkAllocateMemory(gpu.device, &allocation, nullptr, &memory));
    CHECK(vkBindImageMemory(gpu.device, image, memory, 0));

    const VkMemoryGetFdInfoKHR request{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, memory,
                                       VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    int fd = -1;
    CHECK(EXTENSION(gpu, vkGetMemoryFdKHR)(gpu.device, &request, &fd));
    // The message should hold the pitch too, from vkGetImageSubresourceLayout.
    Parcel::send(socket, fd, needs.size);
    close(fd);
    return memory;
}

static void presentFrame(const Gpu& gpu, VkSemaphore drawn, int socket) {
    const VkSubmitInfo submit{VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 0, nullptr, nullptr, 0, nullptr, 1, &drawn};
    CHECK(vkQueueSubmit(gpu.queue, 1, &submit, VK_NULL_HANDLE));
    const VkSemaphoreGetFdInfoKHR request{VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, nullptr, drawn,
                                          VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    int fd = -1;
    CHECK(EXTENSION(gpu, vkGetSemaphoreFdKHR)(gpu.device, &request, &fd));
    Parcel::send(socket, fd, 0);
    close(fd);
}

int main(int count, char** arguments) {
    require(count == 2, "reading the consumer's path from the command line");
    const int socket = startConsumer(arguments + 1);
    const Gpu gpu;
    const VkImageDrmFormatModifierListCreateInfoEXT modifiers{
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT, nullptr, 1, &linearModifier};
    const VkImage image = gpu.createImage(&modifiers);
    const VkDeviceMemory memory = shareImage(gpu, image, socket);

    const VkExportSemaphoreCreateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, nullptr,
                                                 VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    const VkSemaphore drawn = gpu.createSemaphore(&exportable);
    for (int frame = 0; frame < frameCount; ++frame) {
        presentFrame(gpu, drawn, socket);
        usleep(16'000);
    }

    int status = 0;
    wait(&status);
    CHECK(vkDeviceWaitIdle(gpu.device));
    vkDestroySemaphore(gpu.device, drawn, nullptr);
    vkDestroyImage(gpu.device, image, nullptr);
    vkFreeMemory(gpu.device, memory, nullptr);
    return status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
