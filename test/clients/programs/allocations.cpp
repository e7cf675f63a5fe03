// Programs that watch or fail the layer's allocations. Its private `operator new` comes here through malloc.
#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <cstring>
#include <utility>

#include "harness/all.h"
#include "harness/use.h"

namespace {

bool isWatching = false;
long layerAllocations = 0;
long allocationToFail = -1;

void submitFrame(const Gpu& gpu, const std::vector<VkSemaphore>& binaries, VkSemaphore timeline, VkFence fence,
                 uint64_t frame) {
    const VkSemaphoreSubmitInfo wait{S_TYPE(SEMAPHORE_SUBMIT_INFO), nullptr, timeline, frame},
        signal{wait.sType, nullptr, timeline, frame + 1};
    const VkSubmitInfo2 chain{S_TYPE(SUBMIT_INFO_2), nullptr, 0, 1, &wait, 0, nullptr, 1, &signal};
    const auto count = static_cast<uint32_t>(binaries.size());
    const VkSubmitInfo batches[] = {
        {.sType = S_TYPE(SUBMIT_INFO), .signalSemaphoreCount = count, .pSignalSemaphores = binaries.data()},
        {.sType = S_TYPE(SUBMIT_INFO), .waitSemaphoreCount = count, .pWaitSemaphores = binaries.data()}};
    OK(vkQueueSubmit2(gpu.queue, 1, &chain, VK_NULL_HANDLE));
    OK(vkQueueSubmit(gpu.queue, 2, batches, fence));
    waitFor(gpu, fence);
    OK(vkResetFences(gpu.device, 1, &fence));
}

/// From here on, any system call but exit kills the process.
void forbidSystemCalls() {
    sock_filter onlyExit[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS)};
    const sock_fprog filter{4, onlyExit};
    EXPECT(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

}  // namespace

extern "C" void* __libc_malloc(size_t size);  // NOLINT(bugprone-reserved-identifier)

extern "C" void* malloc(size_t size) noexcept {
    Dl_info caller{};
    const bool isLayer = isWatching && dladdr(__builtin_return_address(0), &caller) != 0 &&
                         std::strstr(caller.dli_fname, "VkLayer_vkfd") != nullptr;
    return isLayer && layerAllocations++ == allocationToFail ? nullptr : __libc_malloc(size);
}

PROGRAM("steady submits") {
    isWatching = true;
    Gpu gpu;
    std::vector<VkSemaphore> binaries(100);
    for (VkSemaphore& semaphore : binaries) semaphore = createSemaphore(gpu);
    VkSemaphore timeline = createTimeline(gpu);
    VkFence fence = createFence(gpu);
    submitFrame(gpu, binaries, timeline, fence, 0);
    EXPECT(layerAllocations > 0);

    layerAllocations = 0;
    forbidSystemCalls();
    for (uint64_t frame = 1; frame < 2000; ++frame) submitFrame(gpu, binaries, timeline, fence, frame);
    _exit(layerAllocations == 0 ? 0 : 1);
}

PROGRAM("steady frames with check_use") {
    isWatching = true;
    UseGpu gpu;
    VkImage image = imageOn(gpu, importNewMemory(gpu));
    VkBuffer target = privateBuffer(gpu);
    VkCommandBuffer reused = beginCommands(gpu);
    for (int frame = 0; frame < 100; ++frame) {
        if (frame == 1) {
            EXPECT(std::exchange(layerAllocations, 0) > 0);
            forbidSystemCalls();
        }
        run(gpu, recordInto(reused, [&](VkCommandBuffer commands) {
                record(commands, acquireOf(image));
                recordRead(commands, image, target);
                record(commands, releaseOf(image), Sync::barrier2);
            }));
    }
    _exit(layerAllocations == 0 ? 0 : 1);
}

PROGRAM("each allocation fails in turn") {
    for (allocationToFail = 0; allocationToFail <= layerAllocations; ++allocationToFail) {
        quirks("sync-fd");
        Gpu gpu;
        layerAllocations = 0;
        isWatching = true;
        VkDeviceMemory imported = importMemory(gpu, exportNewMemory(gpu));
        bind(gpu, Form::plain, createImage(gpu, opaqueMemory), imported);
        VkSemaphore source = createSemaphore(gpu, syncFdSemaphore), target = createSemaphore(gpu);
        submit(gpu, {{}, {source, target}, createFence(gpu)});
        exportFd(gpu, source, syncFdSemaphore);
        importFd(gpu, target, newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
        isWatching = false;
    }
    EXPECT(allocationToFail > 10);

    // Creation may fail, but only with the result that Vulkan has for it.
    int failures = 0;
    for (allocationToFail = 0; allocationToFail <= layerAllocations; ++allocationToFail) {
        const VkInstanceCreateInfo info{S_TYPE(INSTANCE_CREATE_INFO)};
        VkInstance instance = VK_NULL_HANDLE;
        layerAllocations = 0;
        isWatching = true;
        const VkResult result = vkCreateInstance(&info, nullptr, &instance);
        isWatching = false;
        EXPECT(result == VK_SUCCESS || result == VK_ERROR_OUT_OF_HOST_MEMORY);
        if (result == VK_SUCCESS) vkDestroyInstance(instance, nullptr);
        failures += result != VK_SUCCESS ? 1 : 0;
    }
    EXPECT(failures > 0);
}
