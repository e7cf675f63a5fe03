#include <cstdlib>

#include "harness/all.h"

namespace {

/// The near miss is the same misbehaviour without the setting; a sound driver with it is the last case.
void checkDriver(const char* quirk, bool isOn = faulty) {
    quirks(quirk);
    setenv("VK_VKFD_INTEROP_CHECK_DRIVER", isOn ? "true" : "false", 1);
    setenv("VK_VKFD_INTEROP_MESSAGE_ID_FILTER", "VKFD-import-refused", 1);
}

void exportOnce(const char* quirk, const std::function<int(Gpu&)>& exportOne) {
    checkDriver(quirk);
    Gpu gpu;
    close(exportOne(gpu));
}

int ofMemory(Gpu& gpu) { return exportNewMemory(gpu); }
int ofSemaphore(Gpu& gpu) { return newOpaqueSemaphoreFd(gpu); }

constexpr unsigned withPreload = testDriver | underRun;

}  // namespace

RULE("VKFD-driver-export-not-cloexec", "memory", lavapipe) { exportOnce("", ofMemory); }
RULE("VKFD-driver-export-not-cloexec", "a fence", testDriver) { exportOnce("no-cloexec", newOpaqueFenceFd); }
RULE("VKFD-driver-export-wrong-kind", "memory", testDriver) { exportOnce("exports-pipe", ofMemory); }
RULE("VKFD-driver-export-wrong-kind", "a semaphore", testDriver) { exportOnce("exports-pipe", ofSemaphore); }
RULE("VKFD-driver-export-wrong-kind", "a fence", testDriver) { exportOnce("exports-pipe", newOpaqueFenceFd); }

RULE("VKFD-driver-export-not-new", "the driver's own descriptor", withPreload) {
    exportOnce("exports-own,never-closes", [](Gpu& gpu) {
        VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
        close(exportMemory(gpu, memory));
        return exportMemory(gpu, memory);
    });
}

RULE("VKFD-driver-closed-fd-on-failure", "memory", lavapipe | swiftShader) {
    checkDriver("");
    Gpu gpu;
    const int fd = newNullDevice();
    EXPECT(tryImportMemory(gpu, fd) != VK_SUCCESS);
    close(fd);
}

RULE("VKFD-driver-import-not-closed", "a fence", withPreload) {
    checkDriver("never-closes");
    Gpu gpu;
    importFd(gpu, createFence(gpu), newEventFd(), opaqueFence);
}

RULE("VKFD-driver-rejected-signaled-sync-fd", "a semaphore", testDriver) {
    checkDriver("sync-fd,refuses");
    Gpu gpu;
    EXPECT(tryImport(gpu, createSemaphore(gpu), -1, syncFdSemaphore, temporarily) != VK_SUCCESS);
}

RULE("VKFD-driver-rejected-signaled-sync-fd", "a fence", testDriver) {
    checkDriver("sync-fd,refuses");
    Gpu gpu;
    EXPECT(tryImport(gpu, createFence(gpu), -1, syncFdFence, temporarily) != VK_SUCCESS);
}

SILENT("a real driver under every driver check", radv | nvk) {
    checkDriver("", true);
    Gpu gpu;
    importMemory(gpu, ofMemory(gpu));
    importFd(gpu, createSemaphore(gpu), ofSemaphore(gpu), opaqueSemaphore);
    importFd(gpu, createSemaphore(gpu), newSyncFile(gpu), syncFdSemaphore, temporarily);
    importFd(gpu, createFence(gpu), newOpaqueFenceFd(gpu), opaqueFence);
    importFd(gpu, createFence(gpu), -1, syncFdFence, temporarily);
}

SILENT("a sound driver under every driver check", testDriver) {
    checkDriver("sync-fd", true);
    Gpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu);
    const int before = countOpenFiles(), unusable = newEventFd();
    quirks("refuses");
    EXPECT(tryImport(gpu, semaphore, unusable, opaqueSemaphore, permanently) != VK_SUCCESS);
    EXPECT(close(unusable) == 0 && countOpenFiles() == before);
    quirks("sync-fd");

    importMemory(gpu, ofMemory(gpu));
    importFd(gpu, semaphore, ofSemaphore(gpu), opaqueSemaphore);
    importFd(gpu, semaphore, -1, syncFdSemaphore, temporarily);
    importFd(gpu, createFence(gpu), newOpaqueFenceFd(gpu), opaqueFence);
}

RULE("VKFD-driver-export-not-new", "only after many sound exports, with many descriptors open", withPreload) {
    checkDriver("");
    Gpu gpu;
    VkDeviceMemory memory = allocate(gpu, {opaqueMemory});
    for (int round = 0; round < 200; ++round) newEventFd(), close(exportMemory(gpu, memory));
    quirks("exports-own,never-closes");
    // The first shows that something is amiss, and the second proves it.
    const int own = exportMemory(gpu, memory);
    EXPECT(exportMemory(gpu, memory) == own);
    close(own);
}
