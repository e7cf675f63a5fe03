// Correct programs that share payloads every frame.
#include <poll.h>

#include <optional>

#include "harness/all.h"

namespace {

constexpr int frameCount = 200;

/// Each frame a producer signals, the payload goes through a descriptor, and a consumer waits.
void runFrames(VkExternalSemaphoreHandleTypeFlagBits type, bool presents) {
    Gpu gpu(presents ? Presenter::options() : GpuOptions());
    std::optional<Presenter> presenter;
    if (presents) presenter.emplace(gpu);
    VkSemaphore produced = createSemaphore(gpu, type), consumed = createSemaphore(gpu), acquired = createSemaphore(gpu);
    VkFence done = createFence(gpu);
    for (int frame = 0; frame < frameCount; ++frame) {
        const uint32_t image = presents ? presenter->acquire(acquired) : 0;
        submit(gpu, presents ? Batch{{acquired}, {produced}, VK_NULL_HANDLE, presenter->transitions[image]}
                             : Batch{{}, {produced}});
        importFd(gpu, consumed, exportFd(gpu, produced, type), type, temporarily);
        if (presents) {
            presenter->present(image, consumed);
            submit(gpu, {.fence = done});
        } else {
            submit(gpu, {{consumed}, {}, done});
        }
        waitFor(gpu, done);
        OK(vkResetFences(gpu.device, 1, &done));
    }
}

}  // namespace

SILENT("frames with an opaque semaphore", swiftShader | radv | nvk) { runFrames(opaqueSemaphore, false); }
SILENT("frames with an opaque semaphore and a swapchain", swiftShader) { runFrames(opaqueSemaphore, true); }
SILENT("frames with sync files", guest | radv | nvk) { runFrames(syncFdSemaphore, false); }
SILENT("frames with sync files and a swapchain", guest) { runFrames(syncFdSemaphore, true); }

SILENT("a semaphore is signaled and exported in a loop, and never waited for", guest | radv | nvk) {
    Gpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore), timeline = createTimeline(gpu);
    for (uint64_t frame = 0; frame < frameCount; ++frame) {
        submit(gpu, {{{timeline, frame}}, {semaphore, {timeline, frame + 1}}});
        close(exportFd(gpu, semaphore, syncFdSemaphore));
    }
}

SILENT("a fence is exported and polled, then all that its submission used is reused", guest | radv | nvk) {
    Gpu gpu;
    VkFence fence = createFence(gpu, syncFdFence);
    VkSemaphore semaphore = createSemaphore(gpu);
    for (int frame = 0; frame < frameCount; ++frame) {
        importFd(gpu, semaphore, -1, syncFdSemaphore, temporarily);
        submit(gpu, {{semaphore}, {}, fence});
        pollfd finished{exportFd(gpu, fence, syncFdFence), POLLIN, 0};
        EXPECT(poll(&finished, 1, -1) == 1);
        importFd(gpu, fence, finished.fd, syncFdFence, temporarily);
        OK(vkResetFences(gpu.device, 1, &fence));
    }
}

SILENT("an export gives -1, and -1 is imported", testDriver) {
    quirks("sync-fd");
    Gpu gpu;
    const int fd = exportFd(gpu, createFence(gpu, syncFdFence, true), syncFdFence);
    EXPECT(fd == -1);
    importFd(gpu, createFence(gpu), fd, syncFdFence, temporarily);
    importFd(gpu, createSemaphore(gpu), fd, syncFdSemaphore, temporarily);
}
