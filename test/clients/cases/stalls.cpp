// Host waits behind a payload that another device is to signal.
#include <sys/stat.h>

#include <chrono>
#include <csignal>
#include <filesystem>
#include <thread>

#include "harness/all.h"

namespace {

#define STALLED "VKFD-wait-stalled"

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

struct ImpatientGpu : Gpu {
    ImpatientGpu() : Gpu((setenv("VK_VKFD_INTEROP_STALL_SECONDS", "1", 1), GpuOptions())) {}
};

/// Both ends of a shared semaphore.
struct Channel {
    explicit Channel(VkSemaphoreType type = VK_SEMAPHORE_TYPE_BINARY)
        : theirs(createSemaphore(other, opaqueSemaphore, type)), ours(createSemaphore(gpu, 0, type)) {
        importFd(gpu, ours, exportFd(other, theirs, opaqueSemaphore), opaqueSemaphore);
    }

    ImpatientGpu gpu, other;
    VkSemaphore theirs, ours;
};

/// In the faulty run `release` comes only once the warning has, which shows that it came during the wait.
void stallUntilReported(Gpu& gpu, const std::function<void()>& wait, const std::function<void()>& release) {
    const std::jthread otherSide([&] {
        while (faulty && gpu.messages == 0) std::this_thread::sleep_for(10ms);
        release();
    });
    if (!faulty) std::this_thread::sleep_for(50ms);
    wait();
}

void stallBehindBinary(const std::function<void(Gpu&, VkFence)>& wait) {
    Channel channel;
    VkFence fence = createFence(channel.gpu);
    submit(channel.gpu, {{channel.ours}});
    submit(channel.gpu, {.fence = fence});
    stallUntilReported(
        channel.gpu, [&] { wait(channel.gpu, fence); },
        [&] {
            submit(channel.other, {{}, {channel.theirs}});
        });
}

void waitForIdleQueue(Gpu& gpu, VkFence) { OK(vkQueueWaitIdle(gpu.queue)); }

/// Longer than the layer's patience.
void whileHeldUp(const std::function<void()>& wait, const std::function<void()>& release) {
    const std::jthread releaser([&] { std::this_thread::sleep_for(1300ms), release(); });
    wait();
}

}  // namespace

RULE(STALLED, "a fence behind an opaque semaphore", swiftShader | alone) {
    stallBehindBinary([](Gpu& gpu, VkFence fence) { waitFor(gpu, fence); });
}

RULE(STALLED, "a queue behind an opaque semaphore", swiftShader) { stallBehindBinary(waitForIdleQueue); }

RULE(STALLED, "a device behind an opaque semaphore", swiftShader) {
    stallBehindBinary([](Gpu& gpu, VkFence) { OK(vkDeviceWaitIdle(gpu.device)); });
}

RULE(STALLED, "a shared timeline", radv) {
    Channel channel(VK_SEMAPHORE_TYPE_TIMELINE);
    signalOnHost(channel.other, {channel.theirs, 3});
    stallUntilReported(
        channel.gpu,
        [&] {
            waitFor(channel.gpu, {channel.ours, 7});
        },
        [&] {
            signalOnHost(channel.other, {channel.theirs, 7});
        });
}

RULE(STALLED, "the exporter's turn on a timeline is behind the importer's", nvk) {
    Channel channel(VK_SEMAPHORE_TYPE_TIMELINE);
    submit(channel.other, {{{channel.theirs, 1}}, {{channel.theirs, 2}}});
    stallUntilReported(
        channel.other,
        [&] {
            waitFor(channel.other, {channel.theirs, 2});
        },
        [&] {
            signalOnHost(channel.gpu, {channel.ours, 1});
        });
}

RULE(STALLED, "a queue behind a shared timeline", radv) {
    Channel channel(VK_SEMAPHORE_TYPE_TIMELINE);
    submit(channel.gpu, {{{channel.ours, 1}}});
    stallUntilReported(
        channel.gpu, [&] { waitForIdleQueue(channel.gpu, {}); },
        [&] {
            signalOnHost(channel.other, {channel.theirs, 1});
        });
}

RULE(STALLED, "an imported fence", radv) {
    ImpatientGpu gpu, other;
    VkFence theirs = createFence(other, opaqueFence), ours = createFence(gpu);
    importFd(gpu, ours, exportFd(other, theirs, opaqueFence), opaqueFence);
    stallUntilReported(
        gpu, [&] { waitFor(gpu, ours); }, [&] { submit(other, {.fence = theirs}); });
}

RULE(STALLED, "a wait times out when it would have", swiftShader) {
    Channel channel;
    VkFence fence = createFence(channel.gpu);
    submit(channel.gpu, {{channel.ours}, {}, fence});
    const std::chrono::nanoseconds timeout = faulty ? 1500ms : 100ms;
    const auto start = Clock::now();
    EXPECT(vkWaitForFences(channel.gpu.device, 1, &fence, VK_TRUE, timeout.count()) == VK_TIMEOUT);
    EXPECT(Clock::now() - start >= timeout);
    submit(channel.other, {{}, {channel.theirs}});
    waitFor(channel.gpu, fence);
}

RULE(STALLED, "through a second queue, unless the first has got past its wait", testDriver | threaded) {
    quirks("never-finishes,times-out");
    Channel channel;
    Gpu& gpu = channel.gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    VkSemaphore between = createSemaphore(gpu);
    const Point progress{createTimeline(gpu), 1};
    VkFence fence = createFence(gpu);
    submit(gpu, {{channel.ours}, {between, progress}});
    submit(gpu, {.waits = {between}, .fence = fence, .queue = second});
    // The test driver runs nothing, so this stands in for the first batch's end.
    if (!faulty) signalOnHost(gpu, progress);
    waitFor(gpu, fence);
    quirks("");
}

SILENT("slow work that signals a shared semaphore, after a wait on one that is long over", swiftShader | alone) {
    Channel channel;
    Gpu& gpu = channel.gpu;
    const Point progress{createTimeline(gpu), 1};
    submit(channel.other, {{}, {channel.theirs}});
    submit(gpu, {{channel.ours}, {progress}});
    const Stall stall(gpu);
    submit(gpu, {{}, {channel.ours}, VK_NULL_HANDLE, stall.commands});
    whileHeldUp([&] { waitForIdleQueue(gpu, {}); }, [&] { stall.release(); });
}

SILENT("a shared timeline that slow work of this device signals", radv) {
    Channel channel(VK_SEMAPHORE_TYPE_TIMELINE);
    Gate gate(channel.gpu);
    submit(channel.gpu, {{gate}, {{channel.ours, 5}}});
    whileHeldUp([&] { waitFor(channel.gpu, {channel.ours, 4}); }, [&] { gate.open(); });
}

PROGRAM("waits for ever on another process's semaphore") {
    const int fd = fromChild([] {
        Gpu exporter;
        return newOpaqueSemaphoreFd(exporter);
    });
    ImpatientGpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    gpu.name(VK_OBJECT_TYPE_SEMAPHORE, semaphore, "frame ready");
    importFd(gpu, semaphore, fd, opaqueSemaphore);
    submit(gpu, {{semaphore}});
    const std::jthread killer([&] {
        while (gpu.messages == 0) std::this_thread::sleep_for(10ms);
        kill(getpid(), SIGKILL);
    });
    waitForIdleQueue(gpu, {});
}

PROGRAM("submits a wait whose signal comes only after the report") {
    Channel channel;
    const std::jthread otherSide([&] {
        for (struct stat report{}; faulty && (stat(std::getenv("VKFD_RUN_JOURNAL"), &report), report.st_size < 100);)
            std::this_thread::sleep_for(10ms);
        submit(channel.other, {{}, {channel.theirs}});
    });
    submit(channel.gpu, {{channel.ours}});
    OK(vkQueueWaitIdle(channel.gpu.queue));
    // The layer's thread goes once it has nothing to watch.
    const auto threads = [] { return std::ranges::distance(std::filesystem::directory_iterator("/proc/self/task")); };
    const auto withLayers = (std::this_thread::sleep_for(300ms), threads());
    while (faulty && threads() >= withLayers) std::this_thread::sleep_for(100ms);
}
