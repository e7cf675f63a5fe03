// A machine with an AMD and an NVIDIA GPU. A child process exports on one, and the case imports on RADV.
#include <sys/socket.h>

#include <cstdlib>

#include "harness/all.h"

namespace {

constexpr int socketToParent = 100;

/// The preloaded libraries play the chip, so this holds from the next exec.
void switchToNvk() {
    const std::string amd = "/libamdgpu_";
    std::string preload = std::getenv("LD_PRELOAD");
    for (size_t at = preload.find(amd); at != std::string::npos; at = preload.find(amd))
        preload.replace(at, amd.size(), "/libnouveau_");
    setenv("LD_PRELOAD", preload.c_str(), 1);
    useDriver("nvk");
}

int receiveFrom(const char* program, bool isOnNvk) {
    int sockets[2];
    EXPECT(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    inChild([&] {
        dup2(sockets[1], socketToParent);
        if (isOnNvk) switchToNvk();
        execProgram(program);
    });
    return receiveFd(sockets[0]);
}

void sendToParent(int (*makeFd)(Gpu&)) {
    Gpu gpu;
    const int fd = makeFd(gpu);
    sendFd(socketToParent, fd);
    close(fd);
}

}  // namespace

PROGRAM("send opaque memory") {
    sendToParent([](Gpu& gpu) { return exportNewMemory(gpu); });
}
PROGRAM("send a dma-buf") {
    sendToParent([](Gpu& gpu) { return exportNewMemory(gpu, {}, dmaBuf); });
}
PROGRAM("send an opaque semaphore") {
    sendToParent([](Gpu& gpu) { return newOpaqueSemaphoreFd(gpu); });
}
PROGRAM("send an opaque fence") { sendToParent(newOpaqueFenceFd); }
PROGRAM("send a sync file") { sendToParent(newSyncFile); }

RULE("VUID-VkImportMemoryFdInfoKHR-fd-00668", "from NVK to RADV", radv) {
    const int fd = receiveFrom("send opaque memory", faulty);
    Gpu gpu;
    importMemory(gpu, fd);
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-fd-01544", "from NVK to RADV", radv) {
    const int fd = receiveFrom("send an opaque semaphore", faulty);
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), fd, opaqueSemaphore);
}

RULE("VUID-VkImportFenceFdInfoKHR-fd-01541", "from NVK to RADV", radv) {
    const int fd = receiveFrom("send an opaque fence", faulty);
    Gpu gpu;
    importFd(gpu, createFence(gpu), fd, opaqueFence);
}

SILENT("a dma-buf and a sync file from NVK to RADV", radv) {
    const int memory = receiveFrom("send a dma-buf", true), ready = receiveFrom("send a sync file", true);
    Gpu gpu;
    importMemory(gpu, memory, {.typeIndex = firstTypeFor(gpu, memory)}, dmaBuf);
    VkSemaphore semaphore = createSemaphore(gpu);
    importFd(gpu, semaphore, ready, syncFdSemaphore, temporarily);
    submit(gpu, {{semaphore}});
}
