#include "sharing.h"

namespace {

/// A signal that is lost shows as a step that hangs, since a queue cannot be made to stop waiting.
class SemaphoreSharing : public Sharing {
  public:
    using Sharing::Sharing;

    int exportPayload() override {
        exported_ = create(type_.bit);
        signalExported();
        DEVICE_FUNCTION(device_.handle, vkGetSemaphoreFdKHR);
        const VkSemaphoreGetFdInfoKHR info{VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, nullptr, exported_, bit()};
        int fd = -1;
        REQUIRE(vkGetSemaphoreFdKHR, device_.handle, &info, &fd);
        return fd;
    }

    VkResult import(int fd) override {
        imported_ = create(0);
        DEVICE_FUNCTION(device_.handle, vkImportSemaphoreFdKHR);
        const VkImportSemaphoreFdInfoKHR info{VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
                                              nullptr,
                                              imported_,
                                              isCopy() ? VkFlags{VK_SEMAPHORE_IMPORT_TEMPORARY_BIT} : 0,
                                              bit(),
                                              fd};
        return vkImportSemaphoreFdKHR(device_.handle, &info);
    }

    bool hasPayload() override {
        const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        const VkTimelineSemaphoreSubmitInfo values{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, 1,
                                                   &value_};
        device_.submit({.pNext = isTimeline() ? &values : nullptr,
                        .waitSemaphoreCount = 1,
                        .pWaitSemaphores = &imported_,
                        .pWaitDstStageMask = &stage});
        REQUIRE(vkQueueWaitIdle, device_.queue);
        // The wait took the one signal that all importers share.
        if (!isCopy()) signalExported();
        return true;
    }

  private:
    VkExternalSemaphoreHandleTypeFlagBits bit() const {
        return static_cast<VkExternalSemaphoreHandleTypeFlagBits>(type_.bit);
    }
    bool isCopy() const { return type_.name == "SYNC_FD"; }
    bool isTimeline() const { return type_.object == "timeline"; }

    VkSemaphore create(VkExternalSemaphoreHandleTypeFlags types) {
        const VkSemaphoreTypeCreateInfo timeline{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                                 VK_SEMAPHORE_TYPE_TIMELINE};
        const VkExportSemaphoreCreateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO,
                                                     isTimeline() ? &timeline : nullptr, types};
        const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                         types != 0 ? &exportable : exportable.pNext};
        VkSemaphore semaphore = VK_NULL_HANDLE;
        REQUIRE(vkCreateSemaphore, device_.handle, &info, nullptr, &semaphore);
        return own(semaphore, vkDestroySemaphore);
    }

    void signalExported() {
        ++value_;
        const VkTimelineSemaphoreSubmitInfo values{
            VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, 0, nullptr, 1, &value_};
        device_.submit(
            {.pNext = isTimeline() ? &values : nullptr, .signalSemaphoreCount = 1, .pSignalSemaphores = &exported_});
        REQUIRE(vkQueueWaitIdle, device_.queue);
    }

    VkSemaphore exported_ = VK_NULL_HANDLE;
    VkSemaphore imported_ = VK_NULL_HANDLE;
    uint64_t value_ = 0;
};

class FenceSharing : public Sharing {
  public:
    using Sharing::Sharing;

    int exportPayload() override {
        VkFence fence = create(type_.bit);
        device_.submit({}, fence);
        DEVICE_FUNCTION(device_.handle, vkGetFenceFdKHR);
        const VkFenceGetFdInfoKHR info{VK_STRUCTURE_TYPE_FENCE_GET_FD_INFO_KHR, nullptr, fence, bit()};
        int fd = -1;
        REQUIRE(vkGetFenceFdKHR, device_.handle, &info, &fd);
        return fd;
    }

    VkResult import(int fd) override {
        imported_ = create(0);
        DEVICE_FUNCTION(device_.handle, vkImportFenceFdKHR);
        const VkImportFenceFdInfoKHR info{VK_STRUCTURE_TYPE_IMPORT_FENCE_FD_INFO_KHR,
                                          nullptr,
                                          imported_,
                                          type_.name == "SYNC_FD" ? VkFlags{VK_FENCE_IMPORT_TEMPORARY_BIT} : 0,
                                          bit(),
                                          fd};
        return vkImportFenceFdKHR(device_.handle, &info);
    }

    bool hasPayload() override {
        constexpr uint64_t oneSecond = 1'000'000'000;
        REQUIRE(vkQueueWaitIdle, device_.queue);
        return vkWaitForFences(device_.handle, 1, &imported_, VK_TRUE, oneSecond) == VK_SUCCESS;
    }

  private:
    VkExternalFenceHandleTypeFlagBits bit() const { return static_cast<VkExternalFenceHandleTypeFlagBits>(type_.bit); }

    VkFence create(VkExternalFenceHandleTypeFlags types) {
        const VkExportFenceCreateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_FENCE_CREATE_INFO, nullptr, types};
        const VkFenceCreateInfo info{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, types != 0 ? &exportable : nullptr};
        VkFence fence = VK_NULL_HANDLE;
        REQUIRE(vkCreateFence, device_.handle, &info, nullptr, &fence);
        return own(fence, vkDestroyFence);
    }

    VkFence imported_ = VK_NULL_HANDLE;
};

}  // namespace

std::unique_ptr<Sharing> shareSemaphore(const Device& device, const HandleType& type) {
    return std::make_unique<SemaphoreSharing>(device, type);
}

std::unique_ptr<Sharing> shareFence(const Device& device, const HandleType& type) {
    return std::make_unique<FenceSharing>(device, type);
}
