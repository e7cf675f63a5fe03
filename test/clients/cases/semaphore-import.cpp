#include "harness/all.h"

namespace {

#define WRONG_FD "VUID-VkImportSemaphoreFdInfoKHR-fd-01544"
#define BUSY "VUID-vkImportSemaphoreFdKHR-semaphore-01142"

void importOpaqueUnless(const std::function<int(Gpu&)>& makeWrongFd) {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), faulty ? makeWrongFd(gpu) : newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
}

void importNewPayload(Gpu& gpu, VkSemaphore semaphore) {
    importFd(gpu, semaphore, newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
}

/// In the near miss, `finish` lets the work end and learns of that.
void importBehindGate(const GpuOptions& options, Via via, const std::function<void(Gpu&, const Batch&)>& finish) {
    Gpu gpu(options);
    Gate gate(gpu);
    const Batch batch{{gate}, {createSemaphore(gpu), {createTimeline(gpu), 3}}, createFence(gpu), VK_NULL_HANDLE, via};
    submit(gpu, batch);
    if (!faulty) {
        gate.open();
        finish(gpu, batch);
    }
    importNewPayload(gpu, batch.signals[0].semaphore);
}

void waitForFence(Gpu& gpu, const Batch& batch) { waitFor(gpu, batch.fence); }

}  // namespace

RULE("VUID-VkImportSemaphoreFdInfoKHR-handleType-01143", "a Windows handle type", swiftShader) {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), faulty ? win32Semaphore : opaqueSemaphore);
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-handleType-07307", "a sync file for good", guest) {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), newSyncFile(gpu), syncFdSemaphore, faulty ? permanently : temporarily);
}

RULE(WRONG_FD, "-1 as opaque", swiftShader) {
    importOpaqueUnless([](Gpu&) { return -1; });
}
RULE(WRONG_FD, "a closed number", swiftShader) {
    importOpaqueUnless([](Gpu&) { return closedNumber(); });
}
RULE(WRONG_FD, "a pipe", swiftShader) {
    importOpaqueUnless([](Gpu&) { return newPipe(); });
}
RULE(WRONG_FD, "memory's descriptor", swiftShader | radv | nvk) {
    importOpaqueUnless([](Gpu& gpu) { return exportNewMemory(gpu); });
}
RULE(WRONG_FD, "a fence's descriptor", testDriver | radv | nvk) { importOpaqueUnless(newOpaqueFenceFd); }

RULE(WRONG_FD, "from another driver and process", swiftShader) {
    const int fd = fromChild([] {
        if (faulty) useDriver("testDriver");
        Gpu gpu;
        return newOpaqueSemaphoreFd(gpu);
    });
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), fd, opaqueSemaphore);
}

RULE(WRONG_FD, "an eventfd, which shares the inode of sync files", guest | radv | nvk) {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), faulty ? newEventFd() : newSyncFile(gpu), syncFdSemaphore, temporarily);
}

RULE(WRONG_FD, "-2 as a sync file", guest) {
    Gpu gpu;
    importFd(gpu, createSemaphore(gpu), faulty ? -2 : -1, syncFdSemaphore, temporarily);
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-handleType-03263", "other flags", swiftShader) {
    Gpu gpu;
    importNewPayload(gpu, createSemaphore(gpu, 0, VK_SEMAPHORE_TYPE_BINARY, faulty ? 1 : 0));
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-handleType-03264", "a binary payload into a timeline", swiftShader | radv | nvk) {
    Gpu gpu;
    importNewPayload(gpu, faulty ? createTimeline(gpu) : createSemaphore(gpu));
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-handleType-03264", "a timeline from another process into a binary semaphore",
     testDriver | radv | nvk) {
    const int fd = fromChild([] {
        Gpu gpu;
        return newOpaqueSemaphoreFd(gpu, VK_SEMAPHORE_TYPE_TIMELINE);
    });
    Gpu gpu;
    importFd(gpu, faulty ? createSemaphore(gpu) : createTimeline(gpu), fd, opaqueSemaphore);
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-flags-03323", "an exported timeline", testDriver | radv | nvk) {
    Gpu gpu;
    importFd(gpu, createTimeline(gpu), newOpaqueSemaphoreFd(gpu, VK_SEMAPHORE_TYPE_TIMELINE), opaqueSemaphore,
             faulty ? temporarily : permanently);
}

RULE("VUID-VkImportSemaphoreFdInfoKHR-flags-03323", "a sync file into a timeline", guest | radv | nvk) {
    Gpu gpu;
    importFd(gpu, faulty ? createTimeline(gpu) : createSemaphore(gpu), newSyncFile(gpu), syncFdSemaphore, temporarily);
}

RULE(BUSY, "until its fence is waited for", swiftShader | radv | nvk) {
    importBehindGate({}, Via::submit, waitForFence);
}

RULE(BUSY, "until its fence is polled", swiftShader) {
    importBehindGate({}, Via::submit, [](Gpu& gpu, const Batch& batch) {
        while (vkGetFenceStatus(gpu.device, batch.fence) == VK_NOT_READY) usleep(100);
    });
}

RULE(BUSY, "until its timeline is waited for", swiftShader | radv | nvk) {
    importBehindGate({}, Via::submit2, [](Gpu& gpu, const Batch& batch) { waitFor(gpu, batch.signals[1]); });
}
RULE(BUSY, "until its queue is idle", swiftShader) {
    importBehindGate({}, Via::submit, [](Gpu& gpu, const Batch&) { OK(vkQueueWaitIdle(gpu.queue)); });
}
RULE(BUSY, "until its device is idle", swiftShader) {
    importBehindGate({}, Via::submit, [](Gpu& gpu, const Batch&) { OK(vkDeviceWaitIdle(gpu.device)); });
}

RULE(BUSY, "until a later fence is waited for", swiftShader | radv) {
    importBehindGate({}, Via::submit, [](Gpu& gpu, const Batch&) {
        const Batch later{.fence = createFence(gpu)};
        submit(gpu, later);
        waitFor(gpu, later.fence);
    });
}

RULE(BUSY, "through the extensions' names for the commands", swiftShader) {
    importBehindGate({.apiVersion = VK_API_VERSION_1_1,
                      .deviceExtensions = {"VK_KHR_timeline_semaphore", "VK_KHR_synchronization2"}},
                     Via::submit2, waitForFence);
}

RULE(BUSY, "held up by an earlier batch", swiftShader) {
    Gpu gpu;
    Gate gate(gpu);
    VkSemaphore semaphore = createSemaphore(gpu);
    submit(gpu, {{gate}, {semaphore}});
    submit(gpu, {{semaphore}});
    if (!faulty) {
        gate.open();
        OK(vkQueueWaitIdle(gpu.queue));
    }
    importNewPayload(gpu, semaphore);
}

RULE(BUSY, "still running, as its fence shows", swiftShader) {
    Gpu gpu;
    const Stall stall(gpu);
    const Batch batch{{}, {createSemaphore(gpu)}, createFence(gpu), stall.commands};
    submit(gpu, batch);
    if (!faulty) {
        stall.release();
        waitFor(gpu, batch.fence);
    }
    importNewPayload(gpu, batch.signals[0].semaphore);
}

RULE(BUSY, "in sparse binding", guest | radv) {
    Gpu gpu;
    Gate gate(gpu);
    const Batch batch{{gate}, {createSemaphore(gpu)}, createFence(gpu), VK_NULL_HANDLE, Via::bindSparse};
    submit(gpu, batch);
    if (!faulty) {
        gate.open();
        waitFor(gpu, batch.fence);
    }
    importFd(gpu, batch.signals[0].semaphore, -1, syncFdSemaphore, temporarily);
}

RULE(BUSY, "unless another queue has shown it finished before its fence does", testDriver) {
    quirks("never-finishes");
    Gpu gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    const Batch first{{}, {createSemaphore(gpu), createSemaphore(gpu)}, createFence(gpu)};
    submit(gpu, first);
    if (!faulty) {
        submit(gpu, {.waits = {first.signals[1]}, .queue = second});
        OK(vkQueueWaitIdle(second));
    }
    importNewPayload(gpu, first.signals[0].semaphore);
}

RULE(BUSY, "unless the submission failed", testDriver) {
    quirks(faulty ? "" : "submit-fails");
    Gpu gpu;
    const Gate gate(gpu);
    const Batch batch{{gate}, {createSemaphore(gpu)}};
    EXPECT((trySubmit(gpu, batch) == VK_SUCCESS) == faulty);
    importNewPayload(gpu, batch.signals[0].semaphore);
}

RULE(BUSY, "unless the device is lost", testDriver) {
    Gpu gpu;
    const Gate gate(gpu);
    const Batch batch{{gate}, {createSemaphore(gpu)}};
    submit(gpu, batch);
    if (!faulty) {
        quirks("device-lost");
        EXPECT(vkDeviceWaitIdle(gpu.device) == VK_ERROR_DEVICE_LOST);
        quirks("");
    }
    importNewPayload(gpu, batch.signals[0].semaphore);
}

RULE("VKFD-import-refused", "a semaphore", testDriver | alone) {
    quirks(faulty ? "refuses" : "");
    Gpu gpu;
    EXPECT((tryImport(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore, permanently) ==
            VK_SUCCESS) != faulty);
}

RULE("VKFD-import-refused", "a semaphore, unless it is another layer that refuses", testDriver | alone) {
    quirks(faulty ? "refuses" : "refuses,as-a-layer");
    Gpu gpu;
    EXPECT(tryImport(gpu, createSemaphore(gpu), newOpaqueSemaphoreFd(gpu), opaqueSemaphore, permanently) != VK_SUCCESS);
}
