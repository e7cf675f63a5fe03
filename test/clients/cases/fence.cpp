#include "harness/all.h"

namespace {

#define EXPORT "VUID-VkFenceGetFdInfoKHR-"
#define WRONG_FD "VUID-VkImportFenceFdInfoKHR-fd-01541"

void exportSyncFd(Gpu& gpu, VkFence fence) { close(exportFd(gpu, fence, syncFdFence)); }

void importOpaqueUnless(const std::function<int(Gpu&)>& makeWrongFd) {
    Gpu gpu;
    importFd(gpu, createFence(gpu), faulty ? makeWrongFd(gpu) : newOpaqueFenceFd(gpu), opaqueFence);
}

}  // namespace

RULE("VUID-VkExportFenceCreateInfo-handleTypes-01446", "a type that the driver lacks", guest) {
    Gpu gpu;
    createFence(gpu, faulty ? opaqueFence : syncFdFence);
}

RULE("VUID-VkImportFenceFdInfoKHR-handleType-01464", "a Windows handle type", guest) {
    Gpu gpu;
    importFd(gpu, createFence(gpu), newSyncFile(gpu), faulty ? win32Fence : syncFdFence, temporarily);
}

RULE("VUID-VkImportFenceFdInfoKHR-handleType-07306", "a sync file for good", guest | radv | nvk) {
    Gpu gpu;
    importFd(gpu, createFence(gpu), newSyncFile(gpu), syncFdFence, faulty ? permanently : temporarily);
}

RULE(WRONG_FD, "a dma-buf as a sync file", guest | radv | nvk) {
    Gpu gpu;
    importFd(gpu, createFence(gpu), faulty ? newDmaBuf(4096) : newSyncFile(gpu), syncFdFence, temporarily);
}

RULE(WRONG_FD, "a socket", testDriver | radv | nvk) {
    importOpaqueUnless([](Gpu&) { return newSocket(); });
}
RULE(WRONG_FD, "a semaphore's descriptor", testDriver | radv | nvk) {
    importOpaqueUnless([](Gpu& gpu) { return newOpaqueSemaphoreFd(gpu); });
}

RULE(WRONG_FD, "from another GPU", testDriver) {
    importOpaqueUnless([](Gpu&) {
        Gpu other({.physicalIndices = {1}});
        return newOpaqueFenceFd(other);
    });
}

RULE("VUID-vkImportFenceFdKHR-fence-01463", "its submission is still running", guest) {
    Gpu gpu;
    const Stall stall(gpu);
    VkFence fence = createFence(gpu);
    submit(gpu, {.fence = fence, .commands = stall.commands});
    if (!faulty) {
        stall.release();
        waitFor(gpu, fence);
    }
    importFd(gpu, fence, -1, syncFdFence, temporarily);
}

RULE("VUID-vkImportFenceFdKHR-fence-01463", "unless it is shared, and may have been reset elsewhere", testDriver) {
    quirks("never-finishes");
    Gpu gpu;
    VkFence fence = createFence(gpu, opaqueFence);
    if (!faulty) close(exportFd(gpu, fence, opaqueFence));
    submit(gpu, {.fence = fence});
    importFd(gpu, fence, newOpaqueFenceFd(gpu), opaqueFence);
}

RULE("VKFD-import-refused", "a fence", testDriver | alone) {
    quirks(faulty ? "refuses" : "");
    Gpu gpu;
    EXPECT((tryImport(gpu, createFence(gpu), newOpaqueFenceFd(gpu), opaqueFence, permanently) == VK_SUCCESS) != faulty);
}

RULE("VKFD-import-refused", "a fence that the kernel does not know", radv | nvk | alone) {
    Gpu gpu;
    const int fd = faulty ? newNullDevice() : newOpaqueFenceFd(gpu);
    EXPECT((tryImport(gpu, createFence(gpu), fd, opaqueFence, permanently) == VK_SUCCESS) != faulty);
}

RULE(EXPORT "handleType-01456", "a Windows handle type", guest) {
    Gpu gpu;
    close(exportFd(gpu, createFence(gpu, syncFdFence, true), faulty ? win32Fence : syncFdFence));
}

RULE(EXPORT "handleType-01453", "not created exportable", guest | radv | nvk) {
    Gpu gpu;
    exportSyncFd(gpu, createFence(gpu, onlyIf(!faulty, syncFdFence), true));
}

RULE(EXPORT "handleType-01453", "a reset ends a temporary import", testDriver | radv | nvk) {
    Gpu gpu;
    VkFence plain = createFence(gpu);
    importFd(gpu, plain, newOpaqueFenceFd(gpu), opaqueFence, faulty ? temporarily : permanently);
    OK(vkResetFences(gpu.device, 1, &plain));
    close(exportFd(gpu, plain, opaqueFence));
}

RULE(EXPORT "handleType-01454", "reset and not submitted", guest | radv | nvk) {
    Gpu gpu;
    VkFence fence = createFence(gpu, syncFdFence, true);
    OK(vkResetFences(gpu.device, 1, &fence));
    if (!faulty) submit(gpu, {.fence = fence});
    exportSyncFd(gpu, fence);
}

RULE(EXPORT "handleType-01454", "the first export reset it", guest | radv | nvk) {
    Gpu gpu;
    VkFence fence = createFence(gpu, syncFdFence);
    submit(gpu, {.fence = fence});
    exportSyncFd(gpu, fence);
    if (!faulty) submit(gpu, {.fence = fence});
    exportSyncFd(gpu, fence);
}

RULE(EXPORT "fence-01455", "after acquiring an image", guest) {
    Gpu gpu(Presenter::options());
    const Presenter presenter(gpu);
    VkFence fence = createFence(gpu, syncFdFence);
    presenter.acquire(VK_NULL_HANDLE, fence);
    waitFor(gpu, fence);
    if (!faulty) {
        OK(vkResetFences(gpu.device, 1, &fence));
        submit(gpu, {.fence = fence});
    }
    exportSyncFd(gpu, fence);
}

RULE(EXPORT "fence-01455", "the driver cannot export what it imported", testDriver) {
    quirks(faulty ? "no-reexport" : "");
    Gpu gpu;
    VkFence fence = createFence(gpu, opaqueFence);
    importFd(gpu, fence, newOpaqueFenceFd(gpu), opaqueFence);
    close(exportFd(gpu, fence, opaqueFence));
}

RULE("VKFD-import-refused", "a fence, unless it is another layer that refuses", testDriver | alone) {
    quirks(faulty ? "refuses" : "refuses,as-a-layer");
    Gpu gpu;
    EXPECT(tryImport(gpu, createFence(gpu), newOpaqueFenceFd(gpu), opaqueFence, permanently) != VK_SUCCESS);
}
