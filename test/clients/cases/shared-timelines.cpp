// Signals of a timeline that has two sides.
#include <sys/socket.h>

#include "harness/all.h"
#include "harness/use.h"

namespace {

constexpr const char* inSubmit = "VUID-VkSubmitInfo-pSignalSemaphores-03242";

VkSemaphore importTimeline(Gpu& gpu, int fd) {
    VkSemaphore timeline = createTimeline(gpu);
    importFd(gpu, timeline, fd, opaqueSemaphore);
    return timeline;
}

VkSemaphore exportedTimeline(Gpu& gpu) {
    VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore);
    close(exportFd(gpu, timeline, opaqueSemaphore));
    return timeline;
}

/// The other side brings it to 5, which this side's layer does not see.
void signalAfterOtherSide(const std::function<void(Gpu&, Point)>& signal) {
    UseGpu other, gpu;
    VkSemaphore theirs = createTimeline(other, opaqueSemaphore);
    VkSemaphore ours = importTimeline(gpu, exportFd(other, theirs, opaqueSemaphore));
    signalOnHost(other, {theirs, 5});
    signal(gpu, {ours, faulty ? 5u : 6u});
}

/// Each turn waits for the other side's, overwrites or reads the buffer, and hands it back.
void takeTurns(Gpu& gpu, VkDeviceMemory memory, VkSemaphore timeline, uint64_t first) {
    VkBuffer buffer = bufferOn(gpu, memory), target = privateBuffer(gpu);
    VkCommandBuffer turn = recorded(gpu, [&](VkCommandBuffer commands) {
        record(commands, acquireOf(buffer));
        recordRead(commands, buffer, target);
        vkCmdFillBuffer(commands, buffer, 0, VK_WHOLE_SIZE, 1);
        record(commands, releaseOf(buffer));
    });
    for (uint64_t value = first; value < 20; value += 2) {
        submit(gpu, {.waits = {{timeline, value}}, .signals = {{timeline, value + 1}}, .commands = turn});
        waitFor(gpu, {timeline, value + 1});
    }
}

}  // namespace

RULE(inSubmit, "the other side has got there", radv | nvk) {
    signalAfterOtherSide([](Gpu& gpu, Point point) { submit(gpu, {.signals = {point}}); });
}

RULE("VUID-VkSubmitInfo2-semaphore-03882", "the other side has got there", radv) {
    signalAfterOtherSide([](Gpu& gpu, Point point) { submit(gpu, {.signals = {point}, .via = Via::submit2}); });
}

RULE("VUID-VkSemaphoreSignalInfo-value-03258", "the other side has got there", radv) {
    signalAfterOtherSide(signalOnHost);
}

RULE("VUID-VkBindSparseInfo-pSignalSemaphores-03249", "the host has got there", testDriver) {
    UseGpu gpu;
    VkSemaphore timeline = exportedTimeline(gpu);
    signalOnHost(gpu, {timeline, 5});
    submit(gpu, {.signals = {{timeline, faulty ? 4u : 6u}}, .via = Via::bindSparse});
}

RULE(inSubmit, "it signals the value that it waits for", testDriver) {
    UseGpu gpu;
    VkSemaphore timeline = exportedTimeline(gpu);
    submit(gpu, {.waits = {{timeline, 3}}, .signals = {{timeline, faulty ? 3u : 4u}}});
}

RULE(inSubmit, "an unfinished batch signals a later value, on this queue and not on another", testDriver) {
    UseGpu gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    VkSemaphore timeline = exportedTimeline(gpu);
    submit(gpu, {.waits = {{timeline, 1}}, .signals = {{timeline, 2}}});
    submit(gpu, {.signals = {{timeline, 1}}, .queue = faulty ? gpu.queue : second});
}

SILENT("a timeline starts again with an import, and a failed signal is made again", testDriver) {
    UseGpu gpu;
    VkSemaphore timeline = exportedTimeline(gpu);
    submit(gpu, {.signals = {{timeline, 9}}});
    OK(vkQueueWaitIdle(gpu.queue));
    importFd(gpu, timeline, newOpaqueSemaphoreFd(gpu, VK_SEMAPHORE_TYPE_TIMELINE), opaqueSemaphore);
    quirks("submit-fails");
    EXPECT(trySubmit(gpu, {.signals = {{timeline, 1}}}) == VK_ERROR_OUT_OF_DEVICE_MEMORY);
    quirks("");
    submit(gpu, {.signals = {{timeline, 1}}});
}

SILENT("two processes take turns on a shared timeline", radv | nvk) {
    int ends[2];
    EXPECT(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    const pid_t child = fork();
    {
        UseGpu gpu;
        if (child == 0) {
            VkDeviceMemory memory = importMemory(gpu, receiveFd(ends[1]));
            takeTurns(gpu, memory, importTimeline(gpu, receiveFd(ends[1])), 1);
        } else {
            VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
            VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore);
            for (const int fd : {exportMemory(gpu, memory), exportFd(gpu, timeline, opaqueSemaphore)})
                sendFd(ends[0], fd), close(fd);
            takeTurns(gpu, memory, timeline, 0);
        }
    }
    if (child == 0) _exit(0);
    expectCleanExit(child);
}
