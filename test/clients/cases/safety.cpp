// Abuse that the layer itself must survive. The test driver takes what would crash a real one.
#include <fcntl.h>

#include <cerrno>
#include <cstdlib>
#include <mutex>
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

/// Some loaders walk their list of instances with no lock in vkGetDeviceProcAddr and when naming an object.
std::mutex loaderLock;

/// Does all that a program does with descriptors, over and over.
class Churner {
  public:
    Churner(Gpu& gpu, uint32_t queueIndex) : gpu_(gpu) { vkGetDeviceQueue(gpu.device, 0, queueIndex, &queue_); }

    void round() {
        VkDeviceMemory exported = VK_NULL_HANDLE, imported = VK_NULL_HANDLE;
        OK(tryAllocate(gpu_, {opaqueMemory}, &exported));
        if (const std::unique_lock lock(loaderLock, std::try_to_lock); lock)
            gpu_.name(VK_OBJECT_TYPE_DEVICE_MEMORY, exported, "churned");
        const VkMemoryGetFdInfoKHR ofMemory{S_TYPE(MEMORY_GET_FD_INFO_KHR), nullptr, exported, opaqueMemory};
        VkImportMemoryFdInfoKHR intoMemory{S_TYPE(IMPORT_MEMORY_FD_INFO_KHR), nullptr, opaqueMemory};
        OK(getMemoryFd_(gpu_.device, &ofMemory, &intoMemory.fd));
        OK(tryAllocate(gpu_, {.next = &intoMemory}, &imported));

        const VkExportSemaphoreCreateInfo exportable{S_TYPE(EXPORT_SEMAPHORE_CREATE_INFO), nullptr, opaqueSemaphore};
        const VkSemaphoreCreateInfo semaphoreInfo{S_TYPE(SEMAPHORE_CREATE_INFO), &exportable};
        const VkFenceCreateInfo fenceInfo{S_TYPE(FENCE_CREATE_INFO)};
        VkSemaphoreGetFdInfoKHR source{S_TYPE(SEMAPHORE_GET_FD_INFO_KHR), nullptr, VK_NULL_HANDLE, opaqueSemaphore};
        VkImportSemaphoreFdInfoKHR target{S_TYPE(IMPORT_SEMAPHORE_FD_INFO_KHR), nullptr, VK_NULL_HANDLE, permanently,
                                          opaqueSemaphore};
        VkFence fence = VK_NULL_HANDLE;
        OK(vkCreateSemaphore(gpu_.device, &semaphoreInfo, nullptr, &source.semaphore));
        OK(vkCreateSemaphore(gpu_.device, &semaphoreInfo, nullptr, &target.semaphore));
        OK(vkCreateFence(gpu_.device, &fenceInfo, nullptr, &fence));
        submit(gpu_, {.signals = {target.semaphore}, .fence = fence, .queue = queue_});
        OK(getSemaphoreFd_(gpu_.device, &source, &target.fd));
        // The test driver finishes at once, and the layer has to ask it.
        OK(importSemaphoreFd_(gpu_.device, &target));
        waitFor(gpu_, fence);

        vkDestroyFence(gpu_.device, fence, nullptr);
        for (VkSemaphore semaphore : {source.semaphore, target.semaphore})
            vkDestroySemaphore(gpu_.device, semaphore, nullptr);
        for (VkDeviceMemory memory : {exported, imported}) vkFreeMemory(gpu_.device, memory, nullptr);
    }

  private:
    Gpu& gpu_;
    VkQueue queue_ = VK_NULL_HANDLE;
    PFN_vkGetMemoryFdKHR getMemoryFd_ = DEVICE_FUNCTION(gpu_, vkGetMemoryFdKHR);
    PFN_vkGetSemaphoreFdKHR getSemaphoreFd_ = DEVICE_FUNCTION(gpu_, vkGetSemaphoreFdKHR);
    PFN_vkImportSemaphoreFdKHR importSemaphoreFd_ = DEVICE_FUNCTION(gpu_, vkImportSemaphoreFdKHR);
};

void churnOnOwnDevice() {
    std::unique_lock lock(loaderLock);
    Gpu own;
    Churner churner(own, 0);
    lock.unlock();
    churner.round();
    lock.lock();
}

/// Two threads on the device, and two that make devices of their own, until `main` returns.
void whileThreadsChurn(Gpu& shared, const std::function<void()>& main) {
    const auto repeat = [](int atLeast, auto round) {
        return std::jthread([=](const std::stop_token& stop) mutable {
            for (int done = 0; done < atLeast || !stop.stop_requested(); ++done) round();
        });
    };
    Churner first(shared, 0), second(shared, 1);
    const std::jthread threads[] = {repeat(1000, [&] { first.round(); }), repeat(1000, [&] { second.round(); }),
                                    repeat(50, churnOnOwnDevice), repeat(50, churnOnOwnDevice)};
    main();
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
    bind(gpu, Form::withInfo, reinterpret_cast<VkBuffer>(dead), allocate(gpu, {opaqueMemory}));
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

SILENT("threads create, submit, export, import and destroy", testDriver | threaded) {
    Gpu gpu;
    whileThreadsChurn(gpu, [] {});
}

SILENT("fork while threads are in the layer", testDriver) {
    Gpu gpu;
    VkFence fence = createFence(gpu);
    whileThreadsChurn(gpu, [&] {
        for (int round = 0; round < 100; ++round) {
            const pid_t child = fork();
            if (child == 0) {
                waitFor(gpu, fence);
                for (int fd = 3; fd < 200; ++fd) close(fd);
                _exit(0);
            }
            expectCleanExit(child);
        }
    });
}
