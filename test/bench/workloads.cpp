// Each workload prints one figure: nanoseconds for one operation in its best stretch, or kilobytes.
#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "harness/all.h"
#include "timing.h"

namespace {

auto memoryCycle(const Gpu& gpu) {
    return [&gpu, getFd = DEVICE_FUNCTION(gpu, vkGetMemoryFdKHR)] {
        VkMemoryGetFdInfoKHR exported{S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, VK_NULL_HANDLE, opaqueMemory};
        VkImportMemoryFdInfoKHR import{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), nullptr, opaqueMemory};
        VkDeviceMemory imported = VK_NULL_HANDLE;
        OK(tryAllocate(gpu, {opaqueMemory}, &exported.memory));
        OK(getFd(gpu.device, &exported, &import.fd));
        OK(tryAllocate(gpu, {.next = &import}, &imported));
        vkFreeMemory(gpu.device, imported, nullptr);
        vkFreeMemory(gpu.device, exported.memory, nullptr);
    };
}

auto frame(Gpu& gpu) {
    return [&gpu, semaphore = createSemaphore(gpu), fence = createFence(gpu)] {
        const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        const VkSubmitInfo signal{
            .sType = S_TYPE(SUBMIT_INFO), .signalSemaphoreCount = 1, .pSignalSemaphores = &semaphore};
        const VkSubmitInfo wait{S_TYPE(SUBMIT_INFO), nullptr, 1, &semaphore, &stage};
        OK(vkQueueSubmit(gpu.queue, 1, &signal, VK_NULL_HANDLE));
        OK(vkQueueSubmit(gpu.queue, 1, &wait, fence));
        waitFor(gpu, fence);
        OK(vkResetFences(gpu.device, 1, &fence));
    };
}

long residentKilobytes() {
    long size = 0, resident = 0;
    std::ifstream("/proc/self/statm") >> size >> resident;
    return resident * sysconf(_SC_PAGESIZE) / 1024;
}

}  // namespace

PROGRAM("record") {
    Gpu gpu;
    VkBuffer buffer = createBuffer(gpu, 0);
    bind(gpu, Form::plain, buffer, allocate(gpu));
    VkCommandBuffer commands = beginCommands(gpu);
    const auto fill = DEVICE_FUNCTION(gpu, vkCmdFillBuffer);
    const VkCommandBufferBeginInfo begin{S_TYPE(COMMAND_BUFFER_BEGIN_INFO)};
    timeIt(20, [&] {
        for (uint32_t index = 0; index < 1000; ++index) fill(commands, buffer, 0, 4, index);
        OK(vkEndCommandBuffer(commands));
        OK(vkBeginCommandBuffer(commands, &begin));
    });
}

PROGRAM("submit") {
    Gpu gpu;
    timeIt(500, frame(gpu));
}

PROGRAM("memory") {
    const int others = numberFrom("OPEN_FILES", 0);
    if (others > 0) limitOpenFiles(static_cast<unsigned>(others) + 1024);
    for (int opened = 0; opened < others; ++opened) newNullDevice();
    const Gpu gpu;
    timeIt(200, memoryCycle(gpu));
}

PROGRAM("memory from elsewhere") {
    Gpu gpu;
    const int received = fromChild([&] { return exportNewMemory(gpu); });
    timeIt(200, [&] {
        importMemory(gpu, dup(received));
        gpu.dropLast();
    });
    close(received);
}

PROGRAM("memory in two threads") {
    const Gpu gpu;
    const std::jthread other([cycle = memoryCycle(gpu)](const std::stop_token& stop) {
        while (!stop.stop_requested()) cycle();
    });
    timeIt(500, memoryCycle(gpu));
}

PROGRAM("semaphore") {
    Gpu gpu;
    VkSemaphore source = createSemaphore(gpu, opaqueSemaphore), target = createSemaphore(gpu);
    VkFence fence = createFence(gpu);
    timeIt(200, [&] {
        submit(gpu, {{}, {source}});
        importFd(gpu, target, exportFd(gpu, source, opaqueSemaphore), opaqueSemaphore, temporarily);
        submit(gpu, {{target}, {}, fence});
        waitFor(gpu, fence);
        OK(vkResetFences(gpu.device, 1, &fence));
    });
}

PROGRAM("lifecycle") {
    timeIt(1, [] { const Gpu gpu; });
}

PROGRAM("no Vulkan") {
    timeIt(10'000, [] { close(dup(STDOUT_FILENO)); });
}

PROGRAM("peak memory") {
    Gpu gpu;
    const auto cycle = memoryCycle(gpu);
    const auto submitFrame = frame(gpu);
    for (int round = 0; round < 2000; ++round) cycle(), submitFrame();
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("%ld\n", usage.ru_maxrss);
}

PROGRAM("among live objects") {
    Gpu gpu;
    for (int made = 0; made < numberFrom("OBJECTS", 0); made += 4)
        allocate(gpu), createBuffer(gpu, 0), createSemaphore(gpu), createFence(gpu);
    timeIt(200, [cycle = memoryCycle(gpu), submitFrame = frame(gpu)] { cycle(), submitFrame(); });
}

PROGRAM("memory after frames") {
    Gpu gpu;
    VkSemaphore timeline = createTimeline(gpu), source = createSemaphore(gpu, opaqueSemaphore),
                target = createSemaphore(gpu);
    for (uint64_t done = 0, frames = static_cast<uint64_t>(numberFrom("FRAMES", 0)); done < frames; ++done) {
        // It never waits through Vulkan, so the layer never sees any work complete.
        submit(gpu, {{{timeline, done}}, {source, {timeline, done + 1}}});
        importFd(gpu, target, exportFd(gpu, source, opaqueSemaphore), opaqueSemaphore, temporarily);
    }
    std::printf("%ld\n", residentKilobytes());
}
