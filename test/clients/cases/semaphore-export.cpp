#include "harness/all.h"

namespace {

#define EXPORT "VUID-VkSemaphoreGetFdInfoKHR-"

void exportSyncFd(Gpu& gpu, VkSemaphore semaphore) { close(exportFd(gpu, semaphore, syncFdSemaphore)); }

VkSemaphore signaled(Gpu& gpu, VkExternalSemaphoreHandleTypeFlags exportable) {
    VkSemaphore semaphore = createSemaphore(gpu, exportable);
    submit(gpu, {{}, {semaphore}});
    return semaphore;
}

}  // namespace

RULE("VUID-VkExportSemaphoreCreateInfo-handleTypes-01124", "a type that the driver lacks", swiftShader) {
    Gpu gpu;
    createSemaphore(gpu, faulty ? syncFdSemaphore : opaqueSemaphore);
}

RULE("VUID-VkExportSemaphoreCreateInfo-handleTypes-01124", "a timeline", swiftShader) {
    Gpu gpu;
    createTimeline(gpu, onlyIf(faulty, opaqueSemaphore));
}

RULE("VUID-VkExportSemaphoreCreateInfo-handleTypes-01124", "on a device with no semaphore descriptors", lavapipe) {
    Gpu gpu;
    createSemaphore(gpu, onlyIf(faulty, opaqueSemaphore));
}

RULE(EXPORT "handleType-01136", "a Windows handle type", swiftShader) {
    Gpu gpu;
    close(exportFd(gpu, createSemaphore(gpu, opaqueSemaphore), faulty ? win32Semaphore : opaqueSemaphore));
}

RULE(EXPORT "handleType-01132", "not created exportable", swiftShader) {
    Gpu gpu;
    close(exportFd(gpu, createSemaphore(gpu, onlyIf(!faulty, opaqueSemaphore)), opaqueSemaphore));
}

// SwiftShader fails every export of a temporary payload.
RULE(EXPORT "handleType-01132", "an imported payload has its exporter's types, until a wait ends the import",
     testDriver | radv | nvk) {
    Gpu gpu;
    VkSemaphore plain = createSemaphore(gpu);
    importFd(gpu, plain, exportFd(gpu, signaled(gpu, opaqueSemaphore), opaqueSemaphore), opaqueSemaphore, temporarily);
    if (faulty) submit(gpu, {{plain}});
    close(exportFd(gpu, plain, opaqueSemaphore));
}

RULE(EXPORT "handleType-01132", "a second temporary import does not make the first permanent",
     testDriver | radv | nvk) {
    Gpu gpu;
    VkSemaphore plain = createSemaphore(gpu);
    importFd(gpu, plain, newOpaqueSemaphoreFd(gpu), opaqueSemaphore, faulty ? temporarily : permanently);
    importFd(gpu, plain, exportFd(gpu, signaled(gpu, opaqueSemaphore), opaqueSemaphore), opaqueSemaphore, temporarily);
    submit(gpu, {{plain}});
    close(exportFd(gpu, plain, opaqueSemaphore));
}

RULE(EXPORT "handleType-01132", "a permanent import replaces the semaphore's own types", testDriver | radv | nvk) {
    quirks("sync-fd");
    Gpu gpu;
    VkSemaphore semaphore = signaled(gpu, syncFdSemaphore);
    if (faulty) importFd(gpu, semaphore, newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "semaphore-01133", "the driver cannot export what it imported", testDriver) {
    quirks(faulty ? "no-reexport" : "");
    Gpu gpu;
    VkSemaphore semaphore = createSemaphore(gpu, opaqueSemaphore);
    importFd(gpu, semaphore, newOpaqueSemaphoreFd(gpu), opaqueSemaphore);
    close(exportFd(gpu, semaphore, opaqueSemaphore));
}

RULE(EXPORT "semaphore-01133", "after acquiring an image, until a wait", swiftShader) {
    Gpu gpu(Presenter::options());
    const Presenter presenter(gpu);
    VkSemaphore semaphore = createSemaphore(gpu, opaqueSemaphore);
    presenter.acquire(semaphore);
    if (!faulty) submit(gpu, {{semaphore}});
    close(exportFd(gpu, semaphore, opaqueSemaphore));
}

RULE(EXPORT "handleType-03253", "a timeline by copy", guest | radv | nvk) {
    Gpu gpu;
    exportSyncFd(gpu, faulty ? createTimeline(gpu) : signaled(gpu, syncFdSemaphore));
}

RULE(EXPORT "handleType-01135", "never signaled", guest | radv | nvk) {
    Gpu gpu;
    exportSyncFd(gpu, faulty ? createSemaphore(gpu, syncFdSemaphore) : signaled(gpu, syncFdSemaphore));
}

RULE(EXPORT "handleType-01135", "the first export took the signal", guest | radv | nvk) {
    Gpu gpu;
    VkSemaphore semaphore = signaled(gpu, syncFdSemaphore);
    exportSyncFd(gpu, semaphore);
    if (!faulty) submit(gpu, {.signals = {semaphore}, .via = Via::submit2});
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "handleType-01135", "presentation took the signal", guest) {
    Gpu gpu(Presenter::options());
    const Presenter presenter(gpu);
    VkSemaphore acquired = createSemaphore(gpu), ready = createSemaphore(gpu, syncFdSemaphore);
    const uint32_t image = presenter.acquire(acquired);
    submit(gpu, {{acquired}, {ready}, VK_NULL_HANDLE, presenter.transitions[image]});
    if (faulty) presenter.present(image, ready);
    exportSyncFd(gpu, ready);
}

RULE(EXPORT "handleType-01135", "unless an unknown struct may have signaled it", testDriver) {
    quirks("sync-fd");
    Gpu gpu;
    submit(gpu, {.next = faulty ? nullptr : &unknownStruct});
    exportSyncFd(gpu, createSemaphore(gpu, syncFdSemaphore));
}

RULE(EXPORT "handleType-01134", "a queue waits on it", guest | radv | nvk) {
    Gpu gpu;
    Gate gate(gpu);
    VkSemaphore semaphore = signaled(gpu, syncFdSemaphore);
    if (faulty) submit(gpu, {{gate, semaphore}});
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "handleType-03254", "until the host signals the timeline", guest | radv | nvk) {
    Gpu gpu;
    Gate gate(gpu);
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    submit(gpu, {{gate}, {semaphore}});
    if (!faulty) gate.open();
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "handleType-03254", "through a second queue and a second timeline", testDriver) {
    quirks("sync-fd");
    Gpu gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    const Point near{createTimeline(gpu), 5}, far{createTimeline(gpu), 2};
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    submit(gpu, {{near}, {semaphore}});
    submit(gpu, {.waits = {far}, .signals = {near}, .queue = second});
    signalOnHost(gpu, {far.semaphore, faulty ? 1u : 2u});
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "handleType-03254", "unless the timeline is shared with someone who may signal it", testDriver) {
    quirks("sync-fd");
    Gpu gpu;
    VkSemaphore timeline = createTimeline(gpu, opaqueSemaphore), semaphore = createSemaphore(gpu, syncFdSemaphore);
    if (!faulty) close(exportFd(gpu, timeline, opaqueSemaphore));
    submit(gpu, {{{timeline, 1}}, {semaphore}});
    exportSyncFd(gpu, semaphore);
}

RULE(EXPORT "handleType-01134", "unless the wait that is held up belongs to an earlier signal", testDriver) {
    quirks("sync-fd");
    Gpu gpu;
    VkQueue second = VK_NULL_HANDLE;
    vkGetDeviceQueue(gpu.device, 0, 1, &second);
    const Point timeline{createTimeline(gpu), 1};
    VkSemaphore semaphore = createSemaphore(gpu, syncFdSemaphore);
    submit(gpu, {.signals = {timeline}, .queue = second});
    submit(gpu, {{timeline}, {semaphore}});
    submit(gpu, {{semaphore}});
    if (!faulty) submit(gpu, {{}, {semaphore}});
    exportSyncFd(gpu, semaphore);
}
