#include "harness/sync.h"

#include <utility>

namespace {

uint32_t countOf(const auto& items) { return static_cast<uint32_t>(items.size()); }

template <class Part>
std::vector<Part> partsOf(const std::vector<Point>& points, Part Point::*part) {
    std::vector<Part> parts;
    parts.reserve(points.size());
    for (const Point& point : points) parts.push_back(point.*part);
    return parts;
}

VkResult submit2(const Gpu& gpu, VkQueue queue, const Batch& batch) {
    const auto infosOf = [](const std::vector<Point>& points) {
        std::vector<VkSemaphoreSubmitInfo> infos;
        infos.reserve(points.size());
        for (const auto& [semaphore, value] : points)
            infos.push_back(
                {S_TYPE(SEMAPHORE_SUBMIT_INFO), nullptr, semaphore, value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT});
        return infos;
    };
    const auto waits = infosOf(batch.waits), signals = infosOf(batch.signals);
    const VkCommandBufferSubmitInfo commands{S_TYPE(COMMAND_BUFFER_SUBMIT_INFO), nullptr, batch.commands};
    const uint32_t commandCount = batch.commands != VK_NULL_HANDLE ? 1 : 0;
    const VkSubmitInfo2 info{S_TYPE(SUBMIT_INFO_2), batch.next,   0,         countOf(waits),
                             waits.data(),          commandCount, &commands, countOf(signals),
                             signals.data()};
    // A program for an older version has only the extension's name.
    const auto alias = DEVICE_FUNCTION(gpu, vkQueueSubmit2KHR);
    return (alias != nullptr ? alias : vkQueueSubmit2)(queue, 1, &info, batch.fence);
}

}  // namespace

VkSemaphore createSemaphore(Gpu& gpu, VkExternalSemaphoreHandleTypeFlags exportable, VkSemaphoreType type,
                            VkSemaphoreCreateFlags flags) {
    const VkSemaphoreTypeCreateInfo typed{S_TYPE(SEMAPHORE_TYPE_CREATE_INFO), nullptr, type, 0};
    const VkExportSemaphoreCreateInfo external{S_TYPE(EXPORT_SEMAPHORE_CREATE_INFO), &typed, exportable};
    const VkSemaphoreCreateInfo info{S_TYPE(SEMAPHORE_CREATE_INFO), exportable != 0 ? &external : external.pNext,
                                     flags};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    OK(vkCreateSemaphore(gpu.device, &info, nullptr, &semaphore));
    return gpu.own(semaphore, vkDestroySemaphore);
}

VkSemaphore createTimeline(Gpu& gpu, VkExternalSemaphoreHandleTypeFlags exportable) {
    return createSemaphore(gpu, exportable, VK_SEMAPHORE_TYPE_TIMELINE);
}

VkFence createFence(Gpu& gpu, VkExternalFenceHandleTypeFlags exportable, bool isSignaled) {
    const VkExportFenceCreateInfo external{S_TYPE(EXPORT_FENCE_CREATE_INFO), nullptr, exportable};
    const VkFenceCreateInfo info{S_TYPE(FENCE_CREATE_INFO), exportable != 0 ? &external : nullptr,
                                 isSignaled ? VkFlags{VK_FENCE_CREATE_SIGNALED_BIT} : 0};
    VkFence fence = VK_NULL_HANDLE;
    OK(vkCreateFence(gpu.device, &info, nullptr, &fence));
    return gpu.own(fence, vkDestroyFence);
}

int exportFd(const Gpu& gpu, VkSemaphore semaphore, VkExternalSemaphoreHandleTypeFlagBits type) {
    const VkSemaphoreGetFdInfoKHR info{S_TYPE(SEMAPHORE_GET_FD_INFO_KHR), nullptr, semaphore, type};
    int fd = -1;
    OK(DEVICE_FUNCTION(gpu, vkGetSemaphoreFdKHR)(gpu.device, &info, &fd));
    return fd;
}

int exportFd(const Gpu& gpu, VkFence fence, VkExternalFenceHandleTypeFlagBits type) {
    const VkFenceGetFdInfoKHR info{S_TYPE(FENCE_GET_FD_INFO_KHR), nullptr, fence, type};
    int fd = -1;
    OK(DEVICE_FUNCTION(gpu, vkGetFenceFdKHR)(gpu.device, &info, &fd));
    return fd;
}

VkResult tryImport(const Gpu& gpu, VkSemaphore semaphore, int fd, VkExternalSemaphoreHandleTypeFlagBits type,
                   VkFlags flags) {
    const VkImportSemaphoreFdInfoKHR info{S_TYPE(IMPORT_SEMAPHORE_FD_INFO_KHR), nullptr, semaphore, flags, type, fd};
    return DEVICE_FUNCTION(gpu, vkImportSemaphoreFdKHR)(gpu.device, &info);
}

VkResult tryImport(const Gpu& gpu, VkFence fence, int fd, VkExternalFenceHandleTypeFlagBits type, VkFlags flags) {
    const VkImportFenceFdInfoKHR info{S_TYPE(IMPORT_FENCE_FD_INFO_KHR), nullptr, fence, flags, type, fd};
    return DEVICE_FUNCTION(gpu, vkImportFenceFdKHR)(gpu.device, &info);
}

int newOpaqueSemaphoreFd(Gpu& gpu, VkSemaphoreType type) {
    return exportFd(gpu, createSemaphore(gpu, opaqueSemaphore, type), opaqueSemaphore);
}

int newOpaqueFenceFd(Gpu& gpu) { return exportFd(gpu, createFence(gpu, opaqueFence), opaqueFence); }

int newSyncFile(Gpu& gpu) {
    const int fd = exportFd(gpu, createFence(gpu, syncFdFence, true), syncFdFence);
    EXPECT(fd >= 0);
    return fd;
}

VkResult trySubmit(const Gpu& gpu, const Batch& batch) {
    VkQueue queue = batch.queue != VK_NULL_HANDLE ? batch.queue : gpu.queue;
    if (batch.via == Via::submit2) return submit2(gpu, queue, batch);

    const auto waits = partsOf(batch.waits, &Point::semaphore), signals = partsOf(batch.signals, &Point::semaphore);
    const auto waitValues = partsOf(batch.waits, &Point::value), signalValues = partsOf(batch.signals, &Point::value);
    const VkTimelineSemaphoreSubmitInfo values{S_TYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO),
                                               batch.next,
                                               countOf(waits),
                                               waitValues.data(),
                                               countOf(signals),
                                               signalValues.data()};
    if (batch.via == Via::bindSparse) {
        const VkBindSparseInfo info{.sType = S_TYPE(BIND_SPARSE_INFO),
                                    .pNext = &values,
                                    .waitSemaphoreCount = countOf(waits),
                                    .pWaitSemaphores = waits.data(),
                                    .signalSemaphoreCount = countOf(signals),
                                    .pSignalSemaphores = signals.data()};
        return vkQueueBindSparse(queue, 1, &info, batch.fence);
    }
    const std::vector<VkPipelineStageFlags> stages(waits.size(), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    const VkSubmitInfo info{S_TYPE(SUBMIT_INFO), &values,          countOf(waits),
                            waits.data(),        stages.data(),    batch.commands != VK_NULL_HANDLE ? 1u : 0u,
                            &batch.commands,     countOf(signals), signals.data()};
    return vkQueueSubmit(queue, 1, &info, batch.fence);
}

void submit(const Gpu& gpu, const Batch& batch) { OK(trySubmit(gpu, batch)); }

void signalOnHost(const Gpu& gpu, Point point) {
    const VkSemaphoreSignalInfo info{S_TYPE(SEMAPHORE_SIGNAL_INFO), nullptr, point.semaphore, point.value};
    const auto alias = DEVICE_FUNCTION(gpu, vkSignalSemaphoreKHR);
    OK((alias != nullptr ? alias : vkSignalSemaphore)(gpu.device, &info));
}

void waitFor(const Gpu& gpu, VkFence fence) { OK(vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, UINT64_MAX)); }

void waitFor(const Gpu& gpu, Point point) {
    const VkSemaphoreWaitInfo info{S_TYPE(SEMAPHORE_WAIT_INFO), nullptr, 0, 1, &point.semaphore, &point.value};
    OK(vkWaitSemaphores(gpu.device, &info, UINT64_MAX));
}

VkCommandBuffer beginCommands(Gpu& gpu) {
    const VkCommandPoolCreateInfo poolInfo{S_TYPE(COMMAND_POOL_CREATE_INFO), nullptr,
                                           VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    VkCommandPool pool = VK_NULL_HANDLE;
    OK(vkCreateCommandPool(gpu.device, &poolInfo, nullptr, &pool));
    const VkCommandBufferAllocateInfo info{S_TYPE(COMMAND_BUFFER_ALLOCATE_INFO), nullptr,
                                           gpu.own(pool, vkDestroyCommandPool), VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    OK(vkAllocateCommandBuffers(gpu.device, &info, &commands));
    const VkCommandBufferBeginInfo begin{S_TYPE(COMMAND_BUFFER_BEGIN_INFO)};
    OK(vkBeginCommandBuffer(commands, &begin));
    return commands;
}

void Gate::open() {
    if (!std::exchange(isOpen_, true)) signalOnHost(gpu_, *this);
}

Stall::Stall(Gpu& gpu) : commands(beginCommands(gpu)), gpu_(gpu) {
    const VkEventCreateInfo info{S_TYPE(EVENT_CREATE_INFO)};
    OK(vkCreateEvent(gpu.device, &info, nullptr, &event_));
    gpu.own(event_, vkDestroyEvent);
    vkCmdWaitEvents(commands, 1, &event_, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, nullptr, 0,
                    nullptr, 0, nullptr);
    OK(vkEndCommandBuffer(commands));
}

GpuOptions Presenter::options() {
    return {.instanceExtensions = {"VK_KHR_surface", "VK_EXT_headless_surface"},
            .deviceExtensions = {"VK_KHR_swapchain"}};
}

Presenter::Presenter(Gpu& gpu) : gpu_(gpu) {
    const VkHeadlessSurfaceCreateInfoEXT surfaceInfo{S_TYPE(HEADLESS_SURFACE_CREATE_INFO_EXT)};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    OK(INSTANCE_FUNCTION(gpu, vkCreateHeadlessSurfaceEXT)(gpu.instance, &surfaceInfo, nullptr, &surface));
    gpu.atEnd([&gpu, surface] { vkDestroySurfaceKHR(gpu.instance, surface, nullptr); });

    const VkSwapchainCreateInfoKHR info{.sType = S_TYPE(SWAPCHAIN_CREATE_INFO_KHR),
                                        .surface = surface,
                                        .minImageCount = 4,
                                        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
                                        .imageExtent = {64, 64},
                                        .imageArrayLayers = 1,
                                        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                        .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    OK(vkCreateSwapchainKHR(gpu.device, &info, nullptr, &swapchain_));
    gpu.own(swapchain_, vkDestroySwapchainKHR);

    uint32_t count = 16;
    VkImage images[16];
    OK(vkGetSwapchainImagesKHR(gpu.device, swapchain_, &count, images));
    for (uint32_t index = 0; index < count; ++index) {
        const VkImageMemoryBarrier barrier{.sType = S_TYPE(IMAGE_MEMORY_BARRIER),
                                           .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                                           .image = images[index],
                                           .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        transitions.push_back(beginCommands(gpu));
        vkCmdPipelineBarrier(transitions.back(), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             0, 0, nullptr, 0, nullptr, 1, &barrier);
        OK(vkEndCommandBuffer(transitions.back()));
    }
}

uint32_t Presenter::acquire(VkSemaphore semaphore, VkFence fence) const {
    uint32_t image = 0;
    OK(vkAcquireNextImageKHR(gpu_.device, swapchain_, UINT64_MAX, semaphore, fence, &image));
    return image;
}

void Presenter::present(uint32_t image, VkSemaphore ready) const {
    const VkPresentInfoKHR info{S_TYPE(PRESENT_INFO_KHR), nullptr, 1, &ready, 1, &swapchain_, &image};
    OK(vkQueuePresentKHR(gpu_.queue, &info));
}
