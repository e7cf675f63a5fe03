// Abuse that the layer itself must survive. The test driver takes what would crash a real one.
#include <fcntl.h>
#include <pthread.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <thread>

#include "harness/all.h"

namespace {

#define NOT_EXPORTABLE "VUID-VkMemoryGetFdInfoKHR-handleType-00671"

void exportMaybeWrongly(Gpu& gpu) { close(exportMemory(gpu, allocate(gpu, {onlyIf(!faulty, opaqueMemory)}))); }

void useEveryChain(const void* chain) {
    Gpu gpu;
    VkImageCreateInfo image = imageInfo();
    VkBufferCreateInfo buffer = bufferInfo();
    image.pNext = buffer.pNext = chain;
    VkDeviceMemory memory = allocate(gpu, {.exportable = opaqueMemory, .next = chain});
    bind(gpu, Form::withInfo, createImage(gpu, opaqueMemory, image), memory, 0, chain);
    bind(gpu, Form::plain, createBuffer(gpu, opaqueMemory, buffer), memory);
    importMemory(gpu, exportMemory(gpu, memory), {.next = chain});
    submit(gpu, {.signals = {createSemaphore(gpu)}, .next = chain});
}

/// One round of all that a program does with descriptors.
void churn(Gpu& gpu, VkQueue queue) {
    VkDeviceMemory exported = VK_NULL_HANDLE, imported = VK_NULL_HANDLE;
    OK(tryAllocate(gpu, {opaqueMemory}, &exported));
    gpu.name(VK_OBJECT_TYPE_DEVICE_MEMORY, exported, "churned");
    const VkImportMemoryFdInfoKHR import{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), nullptr, opaqueMemory,
                                         exportMemory(gpu, exported)};
    OK(tryAllocate(gpu, {.next = &import}, &imported));

    const VkExportSemaphoreCreateInfo exportable{S_TYPE(EXPORT_SEMAPHORE_CREATE_INFO), nullptr, opaqueSemaphore};
    const VkSemaphoreCreateInfo semaphoreInfo{S_TYPE(SEMAPHORE_CREATE_INFO), &exportable};
    const VkFenceCreateInfo fenceInfo{S_TYPE(FENCE_CREATE_INFO)};
    VkSemaphore source = VK_NULL_HANDLE, target = VK_NULL_HANDLE;
    VkFence fence = VK_NULL_HANDLE;
    OK(vkCreateSemaphore(gpu.device, &semaphoreInfo, nullptr, &source));
    OK(vkCreateSemaphore(gpu.device, &semaphoreInfo, nullptr, &target));
    OK(vkCreateFence(gpu.device, &fenceInfo, nullptr, &fence));
    submit(gpu, {.signals = {target}, .fence = fence, .queue = queue});
    // The test driver finishes at once, and the layer has to ask it.
    importFd(gpu, target, exportFd(gpu, source, opaqueSemaphore), opaqueSemaphore);
    waitFor(gpu, fence);

    vkDestroyFence(gpu.device, fence, nullptr);
    for (VkSemaphore semaphore : {source, target}) vkDestroySemaphore(gpu.device, semaphore, nullptr);
    for (VkDeviceMemory memory : {exported, imported}) vkFreeMemory(gpu.device, memory, nullptr);
}

/// Two threads on one device, and two that make devices of their own, until `main` returns.
void whileThreadsChurn(const std::function<void(Gpu&)>& main) {
    Gpu shared;
    std::vector<std::jthread> threads;
    for (uint32_t index = 0; index < 2; ++index) {
        threads.emplace_back([&shared, index](const std::stop_token& stop) {
            VkQueue queue = VK_NULL_HANDLE;
            vkGetDeviceQueue(shared.device, 0, index, &queue);
            for (int round = 0; round < 300 || !stop.stop_requested(); ++round) churn(shared, queue);
        });
        threads.emplace_back([](const std::stop_token& stop) {
            for (int round = 0; round < 30 || !stop.stop_requested(); ++round) {
                Gpu own;
                churn(own, own.queue);
            }
        });
    }
    main(shared);
}

Gpu* gpuForExit = nullptr;

}  // namespace

SILENT("a cyclic chain", testDriver) {
    VkBaseInStructure first = unknownStruct;
    const VkBaseInStructure second{first.sType, &first};
    first.pNext = &second;
    useEveryChain(&first);
}

SILENT("a chain of a hundred thousand structs", testDriver) {
    std::vector<VkBaseInStructure> links(100'000, unknownStruct);
    for (size_t index = 1; index < links.size(); ++index) links[index - 1].pNext = &links[index];
    useEveryChain(links.data());
}

SILENT("null arrays and dead handles where the layer has no rule", testDriver) {
    Gpu gpu;
    VkSemaphore dead = createSemaphore(gpu);
    gpu.dropLast();
    const VkSubmitInfo nullArrays{S_TYPE(SUBMIT_INFO), nullptr, 3, nullptr, nullptr, 0, nullptr, 3, nullptr};
    OK(vkQueueSubmit(gpu.queue, 1, &nullArrays, reinterpret_cast<VkFence>(dead)));
    OK(vkQueueSubmit(gpu.queue, 2, nullptr, VK_NULL_HANDLE));
    OK(vkQueueBindSparse(gpu.queue, 2, nullptr, VK_NULL_HANDLE));
    OK(vkWaitForFences(gpu.device, 2, nullptr, VK_TRUE, 0));
    OK(vkWaitSemaphores(gpu.device, nullptr, 0));
    OK(vkBindBufferMemory2(gpu.device, 2, nullptr));
    submit(gpu, {{dead}, {dead}});
    bind(gpu, Form::plain, reinterpret_cast<VkBuffer>(dead), allocate(gpu, {opaqueMemory}));
    EXPECT(DEVICE_FUNCTION(gpu, vkQueueWaitIdle)(VK_NULL_HANDLE) == VK_ERROR_VALIDATION_FAILED_EXT);
}

RULE(NOT_EXPORTABLE, "a callback throws", lavapipe) {
    Gpu gpu({.hasCallback = false});
    listen(gpu, messengerInfo([](auto...) -> VkBool32 { throw std::runtime_error("from a callback"); }));
    exportMaybeWrongly(gpu);
    importMemory(gpu, exportNewMemory(gpu));
}

RULE(NOT_EXPORTABLE, "a callback makes Vulkan calls", lavapipe) {
    Gpu gpu;
    listen(gpu, messengerInfo(
                    [](auto, auto, auto, void* data) -> VkBool32 {
                        Gpu& same = *static_cast<Gpu*>(data);
                        importMemory(same, exportNewMemory(same));
                        return VK_TRUE;
                    },
                    &gpu));
    exportMaybeWrongly(gpu);
}

RULE(NOT_EXPORTABLE, "in an exit handler", lavapipe) {
    gpuForExit = new Gpu;
    std::atexit([] {
        exportMaybeWrongly(*gpuForExit);
        delete gpuForExit;
    });
}

RULE(NOT_EXPORTABLE, "in the last of a thousand instances", testDriver) {
    const int before = countOpenFiles();
    for (int round = 0; round < 1000; ++round) const Gpu passing;
    EXPECT(countOpenFiles() == before);
    Gpu gpu;
    exportMaybeWrongly(gpu);
}

RULE(NOT_EXPORTABLE, "on the last of forty devices that live at once", testDriver) {
    std::vector<Gpu> gpus(40);
    exportMaybeWrongly(gpus.back());
}

RULE(NOT_EXPORTABLE, "on a lost device", testDriver) {
    quirks("device-lost");
    Gpu gpu;
    EXPECT(trySubmit(gpu, {{}, {createSemaphore(gpu)}, createFence(gpu)}) == VK_ERROR_DEVICE_LOST);
    exportMaybeWrongly(gpu);
}

RULE(NOT_EXPORTABLE, "errno, file offsets and flags stay as they were", testDriver) {
    Gpu gpu({.hasCallback = false});
    const int fd = newMemoryFile(usualSize), copy = dup(fd);
    EXPECT(lseek(fd, 123, SEEK_SET) == 123);
    const int statusFlags = fcntl(fd, F_GETFL);
    errno = EDOM;
    importMemory(gpu, fd);
    const int exported = exportMemory(gpu, allocate(gpu, {onlyIf(!faulty, opaqueMemory)}));
    EXPECT(errno == EDOM);
    EXPECT(lseek(copy, 0, SEEK_CUR) == 123 && fcntl(copy, F_GETFL) == statusFlags && fcntl(copy, F_GETFD) == 0);
    EXPECT(lseek(exported, 0, SEEK_CUR) == 0 && fcntl(exported, F_GETFD) == FD_CLOEXEC);
    close(exported);
}

SILENT("no free descriptors", testDriver) {
    Gpu gpu;
    const int fd = fromChild([&] { return exportNewMemory(gpu); });
    limitOpenFiles(64);
    while (dup(0) >= 0) continue;
    importMemory(gpu, fd);
    closefrom(32);
}

SILENT("threads create, submit, export, import and destroy", testDriver) {
    whileThreadsChurn([](Gpu&) {});
}

SILENT("fork while threads are in the layer", testDriver) {
    whileThreadsChurn([](Gpu& gpu) {
        // The loader's own locks are not safe across fork, so the child calls the layer directly.
        const auto createFence = DEVICE_FUNCTION(gpu, vkCreateFence);
        const auto wait = DEVICE_FUNCTION(gpu, vkWaitForFences);
        for (int round = 0; round < 100; ++round) {
            const pid_t child = fork();
            if (child == 0) {
                const VkFenceCreateInfo info{S_TYPE(FENCE_CREATE_INFO)};
                VkFence fence = VK_NULL_HANDLE;
                const bool works = createFence(gpu.device, &info, nullptr, &fence) == VK_SUCCESS &&
                                   wait(gpu.device, 1, &fence, VK_TRUE, 0) == VK_SUCCESS;
                for (int fd = 3; fd < 200; ++fd) close(fd);
                _exit(works ? 0 : 1);
            }
            expectCleanExit(child);
        }
    });
}
