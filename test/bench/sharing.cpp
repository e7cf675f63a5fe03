// Workloads in which objects are really shared: between processes, in numbers, or on a GPU driver.
#include <sys/eventfd.h>
#include <sys/socket.h>

#include "harness/all.h"
#include "timing.h"

namespace {

VkImage createLinearDmaBufImage(Gpu& gpu, const VkSubresourceLayout* plane) {
    constexpr uint64_t linear = 0;
    const VkImageDrmFormatModifierListCreateInfoEXT chosen{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT),
                                                           nullptr, 1, &linear};
    const VkImageDrmFormatModifierExplicitCreateInfoEXT given{
        S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT), nullptr, linear, 1, plane};
    VkImageCreateInfo info = imageInfo(64);
    info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    info.pNext = plane != nullptr ? static_cast<const void*>(&given) : &chosen;
    return createImage(gpu, dmaBuf, info);
}

Allocation dedicatedTo(const Gpu& gpu, VkImage image, uint32_t typeIndex = 0) {
    return {.size = requiredSize(gpu, image), .typeIndex = typeIndex, .image = image};
}

}  // namespace

PROGRAM("described image") {
    int sockets[2];
    EXPECT(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    const pid_t exporter = fork();
    close(sockets[exporter == 0 ? 0 : 1]);
    Gpu gpu;
    char request = 0;
    while (exporter == 0 && read(sockets[1], &request, 1) == 1) {
        VkImage image = createImage(gpu, opaqueMemory);
        Allocation allocation = dedicatedTo(gpu, image);
        allocation.exportable = opaqueMemory;
        VkDeviceMemory memory = allocate(gpu, allocation);
        bind(gpu, Form::plain, image, memory);
        const int fd = exportMemory(gpu, memory);
        sendFd(sockets[1], fd);
        close(fd);
        gpu.dropLast(), gpu.dropLast();
    }
    if (exporter == 0) return;
    timeIt(200, [&] {
        EXPECT(write(sockets[0], &request, 1) == 1);
        const int fd = receiveFd(sockets[0]);
        VkImage image = createImage(gpu, opaqueMemory);
        bind(gpu, Form::plain, image, importMemory(gpu, fd, dedicatedTo(gpu, image)));
        gpu.dropLast(), gpu.dropLast();
    });
    close(sockets[0]);
    expectCleanExit(exporter);
}

/// In one stretch, so that work which the layer does only now and then is counted.
PROGRAM("pile up shared objects") {
    setenv("STRETCHES", "1", 1);
    setenv("VK_VKFD_INTEROP_MESSAGE_ID_FILTER", "VKFD-fd-leaked", 1);
    Gpu gpu;
    timeIt(numberFrom("OBJECTS", 0) / 4, [&] {
        importMemory(gpu, exportNewMemory(gpu));
        importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
    });
}

PROGRAM("many findings") {
    Gpu gpu({.hasCallback = false});
    VkDeviceMemory memory = allocate(gpu);
    for (int made = numberFrom("FINDINGS", 0); made > 0; --made) close(exportMemory(gpu, memory));
}

PROGRAM("compositor") {
    Gpu gpu;
    const int buffer = fromChild([] {
        Gpu client;
        VkImage image = createLinearDmaBufImage(client, nullptr);
        Allocation allocation = dedicatedTo(client, image);
        allocation.exportable = dmaBuf;
        VkDeviceMemory memory = allocate(client, allocation);
        bind(client, Form::plain, image, memory);
        return exportMemory(client, memory, dmaBuf);
    });
    const int drawn = newSyncFile(gpu);
    VkSemaphore acquired = createSemaphore(gpu), released = createSemaphore(gpu, syncFdSemaphore);
    VkFence fence = createFence(gpu);
    for (int frame = numberFrom("FRAMES", 0); frame > 0; --frame) {
        const VkSubresourceLayout plane{.rowPitch = 256};
        VkImage image = createLinearDmaBufImage(gpu, &plane);
        queryFd(gpu, buffer);
        bind(gpu, Form::plain, image, importMemory(gpu, dup(buffer), dedicatedTo(gpu, image), dmaBuf));
        importFd(gpu, acquired, dup(drawn), syncFdSemaphore, temporarily);
        submit(gpu, {{acquired}, {released}, fence});
        close(exportFd(gpu, released, syncFdSemaphore));
        waitFor(gpu, fence);
        OK(vkResetFences(gpu.device, 1, &fence));
        gpu.dropLast(), gpu.dropLast();
    }
    close(buffer), close(drawn);
}

/// Every process on the machine pays the same, as the locks are on the inode.
PROGRAM("eventfd beside exported semaphores") {
    limitOpenFiles(2048);
    setenv("VK_VKFD_INTEROP_MESSAGE_ID_FILTER", "VKFD-fd-leaked", 1);
    Gpu gpu;
    for (int held = 0; held < 1000; ++held) newOpaqueSemaphoreFd(gpu);
    timeIt(200, [] { close(eventfd(0, 0)); });
}
