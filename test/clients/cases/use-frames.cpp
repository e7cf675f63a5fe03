// Correct programs that record and submit for a long time, with check_use.
#include <malloc.h>

#include <cstdio>
#include <mutex>
#include <thread>

#include "harness/all.h"
#include "harness/use.h"

namespace {

/// One frame, in which every object that check_use keeps anything for is made, used and destroyed.
void churn(const Gpu& gpu, std::mutex& queueLock, VkDeviceMemory memory, VkImage lasting, uint64_t frame) {
    const VkExternalMemoryBufferCreateInfo shareable{S_TYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO), nullptr, opaqueMemory};
    VkBufferCreateInfo info = usableBufferInfo();
    info.pNext = &shareable;
    VkBuffer buffer = VK_NULL_HANDLE;
    OK(vkCreateBuffer(gpu.device, &info, nullptr, &buffer));
    bind(gpu, Form::withInfo, buffer, memory, frame % 1000 * 16);

    VkCommandPool pool = createPool(gpu);
    VkCommandBuffer inner = recordInto(allocateCommands(gpu, pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY),
                                       [&](VkCommandBuffer commands) { recordRead(commands, lasting, buffer); });
    VkCommandBuffer outer = recordInto(allocateCommands(gpu, pool), [&](VkCommandBuffer commands) {
        record(commands, acquireOf(lasting));
        vkCmdExecuteCommands(commands, 1, &inner);
        record(commands, releaseOf(lasting), Sync::barrier2);
        record(commands, releaseOf(buffer));
    });
    {
        const std::lock_guard<std::mutex> lock(queueLock);
        run(gpu, outer);
    }
    vkFreeCommandBuffers(gpu.device, pool, 1, &inner);
    vkDestroyCommandPool(gpu.device, pool, nullptr);
    vkDestroyBuffer(gpu.device, buffer, nullptr);
}

}  // namespace

SILENT("threads record on shared objects in parallel", testDriver | threaded) {
    UseGpu gpu;
    VkDeviceMemory memory = importNewMemory(gpu);
    VkImage image = imageOn(gpu, importNewMemory(gpu));
    std::mutex queueLock;
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
        thread = std::jthread([&] {
            for (uint64_t frame = 0; frame < 300; ++frame) churn(gpu, queueLock, memory, image, frame);
        });
    }
}

/// Prints how many more bytes are allocated at the end than after the first thousands of frames.
PROGRAM("growth over frames with check_use") {
    UseGpu gpu;
    VkDeviceMemory memory = importNewMemory(gpu);
    VkImage image = imageOn(gpu, importNewMemory(gpu));
    VkCommandBuffer reused = beginCommands(gpu);
    VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore);
    close(exportFd(gpu, timeline, opaqueSemaphore));
    std::mutex queueLock;
    const auto allocated = [] { return static_cast<long>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    long settled = 0;
    for (uint64_t frame = 1, last = static_cast<uint64_t>(numberFrom("FRAMES", 0)); frame <= last; ++frame) {
        recordInto(reused, [&](VkCommandBuffer commands) { record(commands, acquireOf(image)); });
        submit(gpu, {.signals = {{timeline, frame}}, .commands = reused});
        if (frame % 50 == 0) {
            churn(gpu, queueLock, memory, image, frame / 50);
            imageOn(gpu, importNewMemory(gpu));
            submit(gpu, {.signals = {{createTimeline(gpu), 1}}});
            for (int made = 0; made < 3; ++made) gpu.dropLast();
        }
        if (frame == 5000) settled = allocated();
    }
    std::printf("%ld\n", allocated() - settled);
}
