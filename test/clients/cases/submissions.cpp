// Submitting work with semaphores and fences that have been imported or exported.
#include "harness/all.h"

namespace {

#define ENDLESS_WAIT "VUID-vkQueueSubmit-pWaitSemaphores-03238"
#define SECOND_SIGNAL "VUID-vkQueueSubmit-pSignalSemaphores-00067"
#define SIGNALED_FENCE "VUID-vkQueueSubmit-fence-00063"

/// The test driver needs the quirk, and the others ignore it.
struct SyncFileGpu : Gpu {
    SyncFileGpu() : Gpu((quirks("sync-fd"), GpuOptions())) {}
};

VkSemaphore exportedSemaphore(Gpu& gpu) {
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    submit(gpu, {{}, {semaphore}});
    close(exportFd(gpu, semaphore, syncFdSemaphore));
    return semaphore;
}

void waitAfterExport(Via via) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = exportedSemaphore(gpu);
    if (!faulty) submit(gpu, {{}, {semaphore}});
    submit(gpu, {.waits = {semaphore}, .via = via});
}

void signalTwice(Via via) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = exportedSemaphore(gpu);
    submit(gpu, {{}, {semaphore}});
    if (!faulty) close(exportFd(gpu, semaphore, syncFdSemaphore));
    submit(gpu, {.signals = {semaphore}, .via = via});
}

void submitImportedFence(Via via) {
    SyncFileGpu gpu;
    VkFence fence = createFence(gpu);
    importFd(gpu, fence, exportFd(gpu, createFence(gpu, syncFdFence, true), syncFdFence), syncFdFence, temporarily);
    if (!faulty) OK(vkResetFences(gpu.device, 1, &fence));
    submit(gpu, {.fence = fence, .via = via});
}

void submitBusyFence(Via via) {
    quirks("sync-fd,never-finishes");
    Gpu gpu;
    Gate gate(gpu);
    VkFence fence = createFence(gpu, syncFdFence, true);
    close(exportFd(gpu, fence, syncFdFence));
    submit(gpu, {{gate}, {}, fence});
    if (!faulty) {
        gate.open();
        waitFor(gpu, fence);
        OK(vkResetFences(gpu.device, 1, &fence));
    }
    submit(gpu, {.fence = fence, .via = via});
}

/// One call, with a batch for each letter: w waits, and s signals.
void submitBatches(const Gpu& gpu, VkSemaphore semaphore, std::string_view steps) {
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    std::vector<VkSubmitInfo> batches;
    for (const char step : steps)
        batches.push_back(
            {S_TYPE(SUBMIT_INFO), nullptr, step == 'w', &semaphore, &stage, 0, nullptr, step == 's', &semaphore});
    OK(vkQueueSubmit(gpu.queue, static_cast<uint32_t>(batches.size()), batches.data(), VK_NULL_HANDLE));
}

}  // namespace

RULE(ENDLESS_WAIT, "the export took the signal", radv | testDriver) { waitAfterExport(Via::submit); }
RULE("VUID-vkQueueSubmit2-semaphore-03873", "the export took the signal", nvk | testDriver) {
    waitAfterExport(Via::submit2);
}
RULE("VUID-vkQueueBindSparse-pWaitSemaphores-03245", "the export took the signal", testDriver) {
    waitAfterExport(Via::bindSparse);
}

RULE("VUID-vkQueuePresentKHR-pWaitSemaphores-03268", "the export took the signal", guest) {
    Gpu gpu(Presenter::options());
    const Presenter presenter(gpu);
    VkSemaphore acquired = createSemaphore(gpu), ready = createSemaphore(gpu, syncFdSemaphore);
    const uint32_t image = presenter.acquire(acquired);
    submit(gpu, {{acquired}, {ready}, VK_NULL_HANDLE, presenter.transitions[image]});
    const int fd = exportFd(gpu, ready, syncFdSemaphore);
    faulty ? void(close(fd)) : importFd(gpu, ready, fd, syncFdSemaphore, temporarily);
    presenter.present(image, ready);
}

RULE(ENDLESS_WAIT, "two waits on one temporary import", radv | testDriver) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    for (int round = 0; round < 2; ++round) {
        if (round == 0 || !faulty) importFd(gpu, semaphore, -1, syncFdSemaphore, temporarily);
        submit(gpu, {{semaphore}});
    }
}

RULE(ENDLESS_WAIT, "unless the payload under the import has a signal of its own", radv) {
    Gpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    if (!faulty) submit(gpu, {{}, {semaphore}});
    OK(vkQueueWaitIdle(gpu.queue));
    importFd(gpu, semaphore, newSyncFile(gpu), syncFdSemaphore, temporarily);
    submitBatches(gpu, semaphore, "ww");
}

RULE(ENDLESS_WAIT, "among the batches of one call", radv | testDriver) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = exportedSemaphore(gpu);
    submitBatches(gpu, semaphore, faulty ? "swws" : "swsw");
    // A call that was stopped has signaled nothing.
    submitBatches(gpu, semaphore, "sw");
}

RULE(ENDLESS_WAIT, "its signal is behind a timeline value that nothing signals", radv | testDriver) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = exportedSemaphore(gpu);
    Gate gate(gpu);
    submit(gpu, {{gate}, {semaphore}});
    if (!faulty) gate.open();
    submit(gpu, {{semaphore}});
}

RULE(ENDLESS_WAIT, "unless the payload is shared, and may be signaled elsewhere", testDriver) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    importFd(gpu, semaphore, newOpaqueSemaphoreFd(gpu), opaqueSemaphore, faulty ? temporarily : permanently);
    submitBatches(gpu, semaphore, "ww");
}

RULE(ENDLESS_WAIT, "unless an unknown struct may bring the signal", testDriver) {
    SyncFileGpu gpu;
    submit(gpu, {.waits = {exportedSemaphore(gpu)}, .next = faulty ? nullptr : &unknownStruct});
}

RULE(SECOND_SIGNAL, "nothing took the first", radv | testDriver) { signalTwice(Via::submit); }
RULE("VUID-vkQueueSubmit2-semaphore-03868", "nothing took the first", testDriver) { signalTwice(Via::submit2); }
RULE("VUID-vkQueueBindSparse-pSignalSemaphores-01115", "nothing took the first", testDriver) {
    signalTwice(Via::bindSparse);
}

RULE(SECOND_SIGNAL, "an imported sync file, unless the batch waits on it first", nvk) {
    Gpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    importFd(gpu, semaphore, newSyncFile(gpu), syncFdSemaphore, temporarily);
    submit(gpu, faulty ? Batch{{}, {semaphore}} : Batch{{semaphore}, {semaphore}});
}

RULE(SIGNALED_FENCE, "a signaled sync file was imported", radv | testDriver) { submitImportedFence(Via::submit); }
RULE("VUID-vkQueueSubmit2-fence-04894", "a signaled sync file was imported", testDriver) {
    submitImportedFence(Via::submit2);
}
RULE("VUID-vkQueueBindSparse-fence-01113", "a signaled sync file was imported", testDriver) {
    submitImportedFence(Via::bindSparse);
}

RULE(SIGNALED_FENCE, "its last submission was not followed by an export", nvk) {
    Gpu gpu;
    VkFence fence = createFence(gpu, syncFdFence);
    for (int frame = 0; frame < 3; ++frame) {
        submit(gpu, {.fence = fence});
        OK(vkQueueWaitIdle(gpu.queue));
        if (frame == 0 || !faulty) close(exportFd(gpu, fence, syncFdFence));
    }
}

RULE("VUID-vkQueueSubmit-fence-00064", "its submission is held up", radv | testDriver) { submitBusyFence(Via::submit); }
RULE("VUID-vkQueueSubmit2-fence-04895", "its submission is held up", testDriver) { submitBusyFence(Via::submit2); }
RULE("VUID-vkQueueBindSparse-fence-01114", "its submission is held up", testDriver) {
    submitBusyFence(Via::bindSparse);
}

SILENT("each frame imports into and exports from the same semaphore and fence", radv | nvk | testDriver) {
    SyncFileGpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    VkFence fence = createFence(gpu, syncFdFence);
    int previous = -1;
    for (int frame = 0; frame < 200; ++frame) {
        importFd(gpu, semaphore, previous, syncFdSemaphore, temporarily);
        submit(gpu, {{semaphore}, {semaphore}, fence});
        previous = exportFd(gpu, semaphore, syncFdSemaphore);
        importFd(gpu, fence, exportFd(gpu, fence, syncFdFence), syncFdFence, temporarily);
        waitFor(gpu, fence);
        OK(vkResetFences(gpu.device, 1, &fence));
    }
    close(previous);
}
