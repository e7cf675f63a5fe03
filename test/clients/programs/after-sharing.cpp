#include <malloc.h>

#include <cstdio>

#include "harness/all.h"

PROGRAM("imports the first of two exports, having closed the second") {
    Gpu gpu;
    const int first = exportNewMemory(gpu);
    close(exportNewMemory(gpu, {.size = 2 * usualSize}));
    importMemory(gpu, first);
    createBuffer(gpu, 0, bufferInfo(0));
}

PROGRAM("prints how the heap grows over many frames") {
    quirks("sync-fd");
    Gpu gpu;
    VkSemaphore shared = createSemaphore(gpu, opaqueSemaphore), imported = createSemaphore(gpu);
    VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore);
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
    VkFence fence = createFence(gpu, syncFdFence);
    close(exportFd(gpu, timeline, opaqueSemaphore));
    const auto frames = static_cast<uint64_t>(numberFrom("FRAMES", 0));
    size_t warm = 0;
    for (uint64_t frame = 0; frame < frames; ++frame) {
        if (frame == 1000) warm = mallinfo2().uordblks;
        importFd(gpu, imported, exportFd(gpu, shared, opaqueSemaphore), opaqueSemaphore, temporarily);
        importMemory(gpu, exportMemory(gpu, memory));
        gpu.dropLast();
        submit(gpu, {{imported, {timeline, 2 * frame + 1}}, {{timeline, 2 * frame + 2}}, fence});
        signalOnHost(gpu, {timeline, 2 * frame + 2});
        exportFd(gpu, fence, syncFdFence);
        close(exportMemory(gpu, memory));
    }
    std::printf("%ld\n", static_cast<long>(mallinfo2().uordblks - warm));
}
