#include <thread>

#include "harness/all.h"

SILENT("two threads each import into their own semaphore, and both have one handle", testDriver) {
    quirks("same-handles,sync-fd");
    Gpu gpu;
    const auto importInto = DEVICE_FUNCTION(gpu, vkImportSemaphoreFdKHR);
    const auto importOften = [&](VkSemaphore semaphore) {
        const VkImportSemaphoreFdInfoKHR info{
            S_TYPE(IMPORT_SEMAPHORE_FD_INFO_KHR), nullptr, semaphore, temporarily, syncFdSemaphore, -1};
        for (int round = 0; round < 20'000; ++round) OK(importInto(gpu.device, &info));
    };
    VkSemaphore first = createSemaphore(gpu), second = createSemaphore(gpu);
    EXPECT(first == second);
    const std::jthread other(importOften, second);
    importOften(first);
}
