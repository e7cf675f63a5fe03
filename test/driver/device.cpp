#include <fcntl.h>
#include <linux/dma-heap.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <list>

#include "objects.h"

namespace driver {
namespace {

/// What every object is when handles are not unique.
Object sharedObject;

template <class Handle>
VkResult create(Handle* out, VkDeviceSize size = 0, bool isExternal = false) {
    Object* object = hasQuirk("same-handles") ? &sharedObject : new (std::nothrow) Object{size, isExternal};
    *out = reinterpret_cast<Handle>(object);
    return object != nullptr ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

template <class Handle>
void destroy(VkDevice, Handle handle, const VkAllocationCallbacks*) {
    auto* object = reinterpret_cast<Object*>(handle);
    if (object == nullptr) return;
    if (const int fd = object->fd.exchange(-1); fd >= 0 && !hasQuirk("never-closes")) close(fd);
    if (object != &sharedObject) delete object;
}

/// A memfd, or in the guest, as on Mesa's GPU drivers, a dma-buf.
int newMemory(VkDeviceSize size) {
    if (!hasQuirk("kernel-heap")) {
        const int fd = memfd_create("test driver", MFD_CLOEXEC);
        return ftruncate(fd, static_cast<off_t>(size)) == 0 ? fd : -1;
    }
    const int heap = open("/dev/dma_heap/system", O_RDONLY);
    dma_heap_allocation_data allocation{size, 0, O_RDWR | O_CLOEXEC, 0};
    const bool isMade = ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &allocation) == 0;
    close(heap);
    return isMade ? static_cast<int>(allocation.fd) : -1;
}

/// A semaphore or fence is an eventfd, which like a DRM syncobj has no inode of its own.
int payloadOf(Object& object, bool isMemory) {
    if (object.fd >= 0) return object.fd;
    const int made = isMemory ? newMemory(object.size) : eventfd(0, EFD_CLOEXEC);
    int other = -1;
    if (!object.fd.compare_exchange_strong(other, made)) close(made);
    return object.fd;
}

VkResult exportFrom(Object& object, bool isMemory, uint32_t type, int* fd) {
    if (!isMemory && type != 1) return *fd = -1, VK_SUCCESS;
    if (int ends[2]; hasQuirk("exports-pipe") && pipe2(ends, O_CLOEXEC) == 0)
        return close(ends[1]), *fd = ends[0], VK_SUCCESS;
    if (hasQuirk("exports-own") && object.fd >= 0) return *fd = object.fd, VK_SUCCESS;
    *fd = fcntl(payloadOf(object, isMemory), hasQuirk("no-cloexec") ? F_DUPFD : F_DUPFD_CLOEXEC, 0);
    return *fd >= 0 ? VK_SUCCESS : VK_ERROR_TOO_MANY_OBJECTS;
}

VkResult importInto(Object& object, int fd) {
    struct stat status {};
    const bool isUnusable =
        fd != -1 && (fstat(fd, &status) != 0 || S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode));
    if (isUnusable && hasQuirk("hangs")) pause();
    if (isUnusable && hasQuirk("crashes")) std::raise(SIGSEGV);
    if (isUnusable || hasQuirk("refuses")) {
        if (hasQuirk("closes-on-failure")) close(fd);
        if (hasQuirk("as-a-layer")) return VK_ERROR_VALIDATION_FAILED_EXT;
        return hasQuirk("wrong-error") ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    if (const int replaced = object.fd.exchange(fd); replaced >= 0) close(replaced);
    return VK_SUCCESS;
}

VkResult allocateMemory(VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks*,
                        VkDeviceMemory* out) {
    const auto* import = find<VkImportMemoryFdInfoKHR>(info->pNext, VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR);
    VkResult result = create(out, info->allocationSize);
    if (result != VK_SUCCESS || import == nullptr || import->handleType == 0) return result;
    result = importInto(from<Object>(*out), import->fd);
    if (result != VK_SUCCESS) destroy(device, *out, nullptr);
    return result;
}

/// Never unmapped: only the probe's short runs use it.
void* contentsOf(Object& memory) {
    const int sharing = hasQuirk("loses-data") ? MAP_PRIVATE : MAP_SHARED;
    return mmap(nullptr, memory.size, PROT_READ | PROT_WRITE, sharing, payloadOf(memory, true), 0);
}

/// A command takes effect as it is recorded.
void copyBuffer(VkCommandBuffer, VkBuffer source, VkBuffer target, uint32_t, const VkBufferCopy* region) {
    std::memcpy(contentsOf(*from<Object>(target).memory), contentsOf(*from<Object>(source).memory), region->size);
}

using CommandPool = std::list<Dispatchable>;

VkResult allocateCommandBuffers(VkDevice, const VkCommandBufferAllocateInfo* info, VkCommandBuffer* out) {
    for (VkCommandBuffer& made : std::span(out, info->commandBufferCount))
        made = reinterpret_cast<VkCommandBuffer>(&from<CommandPool>(info->commandPool).emplace_back());
    return VK_SUCCESS;
}

void freeCommandBuffers(VkDevice, VkCommandPool pool, uint32_t count, const VkCommandBuffer* buffers) {
    for (VkCommandBuffer freed : std::span(buffers, count))
        from<CommandPool>(pool).remove_if(
            [&](Dispatchable& each) { return reinterpret_cast<VkCommandBuffer>(&each) == freed; });
}

void getRequirements(const Object& resource, VkMemoryRequirements2* out) {
    logQuery("memory requirements");
    out->memoryRequirements = {resource.size, 1, 7};
    if (auto* dedicated =
            find<VkMemoryDedicatedRequirements>(out->pNext, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS)) {
        dedicated->requiresDedicatedAllocation = resource.isExternal && hasQuirk("requires-dedicated");
    }
}

template <class Handle>
void getPlainRequirements(VkDevice, Handle resource, VkMemoryRequirements* out) {
    VkMemoryRequirements2 answer{};
    getRequirements(from<Object>(resource), &answer);
    *out = answer.memoryRequirements;
}

VkResult doWork() {
    if (hasQuirk("device-lost")) return VK_ERROR_DEVICE_LOST;
    return hasQuirk("submit-fails") ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_SUCCESS;
}

}  // namespace

PFN_vkVoidFunction getDeviceProcAddr(VkDevice, const char* name) {
    constexpr auto succeed = [](auto...) { return VK_SUCCESS; };
    constexpr auto ignore = [](auto...) {};
    constexpr auto work = [](auto...) { return doWork(); };
    static const Entry entries[] = {
        ENTRY(vkGetDeviceProcAddr, getDeviceProcAddr),
        ENTRY(vkDestroyDevice, [](VkDevice device, auto) { delete &from<Device>(device); }),
        ENTRY(vkGetDeviceQueue,
              [](VkDevice device, auto, uint32_t index, VkQueue* out) {
                  *out = reinterpret_cast<VkQueue>(&from<Device>(device).queues[index]);
              }),
        ENTRY(vkAllocateMemory, allocateMemory),
        ENTRY(vkMapMemory, [](auto, VkDeviceMemory memory, auto, auto, auto,
                              void** data) { return *data = contentsOf(from<Object>(memory)), VK_SUCCESS; }),
        ENTRY(vkCreateCommandPool,
              [](auto, auto, auto, VkCommandPool* out) {
                  return *out = reinterpret_cast<VkCommandPool>(new CommandPool), VK_SUCCESS;
              }),
        ENTRY(vkDestroyCommandPool,
              [](auto, VkCommandPool pool, auto) { delete reinterpret_cast<CommandPool*>(pool); }),
        ENTRY(vkResetCommandPool, succeed),
        ENTRY(vkAllocateCommandBuffers, allocateCommandBuffers),
        ENTRY(vkFreeCommandBuffers, freeCommandBuffers),
        ENTRY(vkResetCommandBuffer, succeed),
        ENTRY(vkBeginCommandBuffer, succeed),
        ENTRY(vkEndCommandBuffer, succeed),
        ENTRY(vkCmdPipelineBarrier, ignore),
        ENTRY(vkCmdPipelineBarrier2, ignore),
        ENTRY(vkCmdExecuteCommands, ignore),
        ENTRY(vkCmdFillBuffer, ignore),
        ENTRY(vkCmdCopyImageToBuffer, ignore),
        ENTRY(vkCmdCopyBuffer, copyBuffer),
        ENTRY(vkFreeMemory, destroy<VkDeviceMemory>),
        ENTRY(vkGetMemoryFdKHR,
              [](auto, const auto* info, int* fd) {
                  return exportFrom(from<Object>(info->memory), true, info->handleType, fd);
              }),
        ENTRY(vkGetMemoryFdPropertiesKHR,
              [](auto, auto, auto, auto* out) {
                  logQuery("vkGetMemoryFdPropertiesKHR");
                  return out->memoryTypeBits = 0b110, VK_SUCCESS;
              }),
        ENTRY(vkCreateBuffer, [](auto, const auto* info, auto,
                                 VkBuffer* out) { return create(out, info->size, info->pNext != nullptr); }),
        ENTRY(vkDestroyBuffer, destroy<VkBuffer>),
        ENTRY(vkCreateImage,
              [](auto, const auto* info, auto, VkImage* out) { return create(out, 4096, info->pNext != nullptr); }),
        ENTRY(vkGetImageSubresourceLayout,
              [](auto, auto, auto, auto* out) {
                  *out = {0, 4096, 256, 0, 0};
              }),
        ENTRY(vkGetImageDrmFormatModifierPropertiesEXT,
              [](auto, auto, auto* out) { return out->drmFormatModifier = 0, VK_SUCCESS; }),
        ENTRY(vkDestroyImage, destroy<VkImage>),
        ENTRY(vkGetBufferMemoryRequirements, getPlainRequirements<VkBuffer>),
        ENTRY(vkGetImageMemoryRequirements, getPlainRequirements<VkImage>),
        ENTRY(vkGetBufferMemoryRequirements2,
              [](auto, const auto* info, auto* out) { getRequirements(from<Object>(info->buffer), out); }),
        ENTRY(vkGetImageMemoryRequirements2,
              [](auto, const auto* info, auto* out) { getRequirements(from<Object>(info->image), out); }),
        ENTRY(vkBindBufferMemory, [](auto, VkBuffer buffer, VkDeviceMemory memory,
                                     auto) { return from<Object>(buffer).memory = &from<Object>(memory), VK_SUCCESS; }),
        ENTRY(vkBindBufferMemory2, succeed),
        ENTRY(vkBindImageMemory, succeed),
        ENTRY(vkBindImageMemory2, succeed),
        ENTRY(vkCreateSemaphore, [](auto, auto, auto, VkSemaphore* out) { return create(out); }),
        ENTRY(vkDestroySemaphore, destroy<VkSemaphore>),
        ENTRY(vkGetSemaphoreFdKHR,
              [](auto, const auto* info, int* fd) {
                  return exportFrom(from<Object>(info->semaphore), false, info->handleType, fd);
              }),
        ENTRY(vkImportSemaphoreFdKHR,
              [](auto, const auto* info) { return importInto(from<Object>(info->semaphore), info->fd); }),
        ENTRY(vkSignalSemaphore,
              [](auto, const auto* info) { return from<Object>(info->semaphore).counter = info->value, VK_SUCCESS; }),
        ENTRY(vkGetSemaphoreCounterValue,
              [](auto, VkSemaphore semaphore, uint64_t* value) {
                  return *value = from<Object>(semaphore).counter, doWork();
              }),
        ENTRY(vkWaitSemaphores, work),
        ENTRY(vkCreateFence, [](auto, auto, auto, VkFence* out) { return create(out); }),
        ENTRY(vkRegisterDeviceEventEXT, [](auto, auto, auto, VkFence* out) { return create(out); }),
        ENTRY(vkDestroyFence, destroy<VkFence>),
        ENTRY(vkGetFenceFdKHR,
              [](auto, const auto* info, int* fd) {
                  return exportFrom(from<Object>(info->fence), false, info->handleType, fd);
              }),
        ENTRY(vkImportFenceFdKHR,
              [](auto, const auto* info) { return importInto(from<Object>(info->fence), info->fd); }),
        ENTRY(vkGetFenceStatus, [](auto...) { return hasQuirk("never-finishes") ? VK_NOT_READY : doWork(); }),
        ENTRY(vkResetFences, succeed),
        ENTRY(vkWaitForFences,
              [](auto, auto, auto, auto, uint64_t timeout) {
                  return hasQuirk("times-out") && timeout != UINT64_MAX ? VK_TIMEOUT : doWork();
              }),
        ENTRY(vkQueueSubmit, work),
        ENTRY(vkQueueSubmit2, work),
        ENTRY(vkQueueBindSparse, work),
        ENTRY(vkQueueWaitIdle, work),
        ENTRY(vkDeviceWaitIdle, work),
    };
    return lookUp(entries, name);
}

}  // namespace driver
