// Programs whose traces test/layer/trace.test.ts reads.
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "harness/all.h"

namespace {

void closeInHandler(int fd) {
    static int doomed;
    doomed = fd;
    std::signal(SIGUSR1, [](int) { close(doomed); });
    std::raise(SIGUSR1);
}

int exportInOtherProcess() {
    return fromChild([] {
        Gpu gpu;
        return exportNewMemory(gpu);
    });
}

}  // namespace

PROGRAM("trace: an image goes to another process") {
    const int fd = fromChild([] {
        Gpu gpu;
        const VkImage image = createImage(gpu, opaqueMemory);
        const VkDeviceMemory memory = allocate(gpu, {.exportable = opaqueMemory});
        bind(gpu, Form::plain, image, memory);
        return exportMemory(gpu, memory);
    });
    Gpu gpu;
    int sockets[2];
    EXPECT(socketpair(AF_UNIX, SOCK_DGRAM, 0, sockets) == 0);
    for (const int sent : {newMemoryFile(1), newPipe(), fd}) sendFd(sockets[0], sent);
    close(fd);
    close(receiveFd(sockets[1]));
    close(receiveFd(sockets[1]));
    const int received = receiveFd(sockets[1]);
    closeInHandler(dup(received));
    inChild([&] { close(received); });
    bind(gpu, Form::withInfo, createImage(gpu, opaqueMemory), importMemory(gpu, received));
}

PROGRAM("trace: semaphores go to another process") {
    const int timelineFd = fromChild([] {
        Gpu gpu;
        const VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore);
        close(exportFd(gpu, timeline, opaqueSemaphore));
        signalOnHost(gpu, {timeline, 7});
        return exportFd(gpu, timeline, opaqueSemaphore);
    });
    const int syncFile = fromChild([] {
        Gpu gpu;
        return newSyncFile(gpu);
    });
    Gpu gpu;
    const VkSemaphore timeline = createTimeline(gpu);
    importFd(gpu, timeline, timelineFd, opaqueSemaphore);
    waitFor(gpu, Point{timeline, 7});

    const VkSemaphore binary = createSemaphore(gpu);
    importFd(gpu, binary, syncFile, syncFdSemaphore, temporarily);
    submit(gpu, {.waits = {binary}});
    // It has its own payload again.
    submit(gpu, {.signals = {binary}});
}

PROGRAM("trace: an import of the wrong size") {
    const int fd = exportInOtherProcess();
    Gpu gpu;
    if (tryImportMemory(gpu, fd, {.size = usualSize / 2}) != VK_SUCCESS) close(fd);
}

PROGRAM("trace: a close after the import") {
    Gpu gpu;
    const int fd = exportNewMemory(gpu);
    importMemory(gpu, fd);
    close(fd);
}

PROGRAM("trace: a leak") {
    Gpu gpu;
    exportNewMemory(gpu);
}

PROGRAM("trace: processes and threads export at once") {
    const auto exportMany = [] {
        Gpu gpu;
        const VkDeviceMemory memory = allocate(gpu, {.exportable = opaqueMemory});
        const auto loop = [&] {
            for (int count = numberFrom("EXPORTS", 1); count > 0; --count) close(exportMemory(gpu, memory));
        };
        const std::jthread other(loop);
        loop();
    };
    const pid_t child = fork();
    exportMany();
    if (child == 0) std::raise(SIGKILL);
    waitpid(child, nullptr, 0);
}
