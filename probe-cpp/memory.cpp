#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "sharing.h"

namespace {

constexpr VkDeviceSize bufferSize = 65536;

/// The data goes through the queue both ways, since shared memory need not be mappable.
class MemorySharing : public Sharing {
  public:
    using Sharing::Sharing;

    int exportPayload() override {
        const VkExportMemoryAllocateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr, type_.bit};
        VkBuffer shared = createBuffer(type_.bit);
        VkDeviceMemory memory = VK_NULL_HANDLE;
        require(allocateFor(shared, UINT32_MAX, &exportable, memory), "vkAllocateMemory");

        const auto [staging, words] = createStaging();
        std::iota(words.begin(), words.end(), 1);
        copy(staging, shared, shared);

        DEVICE_FUNCTION(device_.handle, vkGetMemoryFdKHR);
        const VkMemoryGetFdInfoKHR info{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, memory, bit()};
        int fd = -1;
        REQUIRE(vkGetMemoryFdKHR, device_.handle, &info, &fd);
        return fd;
    }

    VkResult import(int fd) override {
        DEVICE_FUNCTION(device_.handle, vkGetMemoryFdPropertiesKHR);
        VkMemoryFdPropertiesKHR allowed{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
        const bool isRestricted =
            type_.name == "DMA_BUF" && vkGetMemoryFdPropertiesKHR(device_.handle, bit(), fd, &allowed) == VK_SUCCESS;
        const VkImportMemoryFdInfoKHR info{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, bit(), fd};
        imported_ = createBuffer(type_.bit);
        VkDeviceMemory memory = VK_NULL_HANDLE;
        return allocateFor(imported_, isRestricted ? allowed.memoryTypeBits : UINT32_MAX, &info, memory);
    }

    bool hasPayload() override {
        const auto [staging, words] = createStaging();
        std::fill(words.begin(), words.end(), 0);
        copy(imported_, staging, imported_);
        return std::all_of(words.begin(), words.end(),
                           [expected = 1u](uint32_t word) mutable { return word == expected++; });
    }

  private:
    VkExternalMemoryHandleTypeFlagBits bit() const {
        return static_cast<VkExternalMemoryHandleTypeFlagBits>(type_.bit);
    }

    VkBuffer createBuffer(VkExternalMemoryHandleTypeFlags types) {
        const VkExternalMemoryBufferCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, nullptr,
                                                        types};
        const VkBufferCreateInfo info{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, types != 0 ? &external : nullptr, 0,
                                      bufferSize, bufferUsage};
        VkBuffer buffer = VK_NULL_HANDLE;
        REQUIRE(vkCreateBuffer, device_.handle, &info, nullptr, &buffer);
        return own(buffer, vkDestroyBuffer);
    }

    /// Dedicated, which every handle type allows, and of the first allowed type, so that both sides choose alike.
    VkResult allocateFor(VkBuffer buffer, uint32_t allowedTypes, const void* next, VkDeviceMemory& memory) {
        const VkBufferMemoryRequirementsInfo2 question{VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, nullptr,
                                                       buffer};
        VkMemoryRequirements2 answer{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
        vkGetBufferMemoryRequirements2(device_.handle, &question, &answer);
        const uint32_t types = answer.memoryRequirements.memoryTypeBits;
        const auto index =
            static_cast<uint32_t>(std::countr_zero((types & allowedTypes) != 0 ? types & allowedTypes : types));

        const VkMemoryDedicatedAllocateInfo dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, next,
                                                      VK_NULL_HANDLE, buffer};
        const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &dedicated,
                                        answer.memoryRequirements.size, index};
        const VkResult result = vkAllocateMemory(device_.handle, &info, nullptr, &memory);
        if (result == VK_SUCCESS) REQUIRE(vkBindBufferMemory, device_.handle, buffer, own(memory, vkFreeMemory), 0);
        return result;
    }

    std::pair<VkBuffer, std::span<uint32_t>> createStaging() {
        VkPhysicalDeviceMemoryProperties properties{};
        vkGetPhysicalDeviceMemoryProperties(device_.physical, &properties);
        uint32_t coherentTypes = 0;
        for (uint32_t index = 0; index < properties.memoryTypeCount; ++index) {
            if ((properties.memoryTypes[index].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0)
                coherentTypes |= 1u << index;
        }
        VkBuffer buffer = createBuffer(0);
        VkDeviceMemory memory = VK_NULL_HANDLE;
        require(allocateFor(buffer, coherentTypes, nullptr, memory), "vkAllocateMemory");
        void* data = nullptr;
        REQUIRE(vkMapMemory, device_.handle, memory, 0, VK_WHOLE_SIZE, 0, &data);
        return {buffer, {static_cast<uint32_t*>(data), bufferSize / sizeof(uint32_t)}};
    }

    /// Takes `shared` from the external queue family if it is the source, and hands it there afterwards.
    void copy(VkBuffer source, VkBuffer target, VkBuffer shared) {
        const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, 0,
                                               device_.queueFamily};
        VkCommandPool pool = VK_NULL_HANDLE;
        REQUIRE(vkCreateCommandPool, device_.handle, &poolInfo, nullptr, &pool);
        const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                               own(pool, vkDestroyCommandPool), VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
        VkCommandBuffer commands = VK_NULL_HANDLE;
        REQUIRE(vkAllocateCommandBuffers, device_.handle, &info, &commands);

        const auto transferOwnership = [&](uint32_t from, uint32_t to) {
            constexpr VkAccessFlags any = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
            constexpr VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
            const VkMemoryBarrier toHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, any, VK_ACCESS_HOST_READ_BIT};
            const VkBufferMemoryBarrier barrier{
                VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER, nullptr, any, any, from, to, shared, 0, VK_WHOLE_SIZE};
            vkCmdPipelineBarrier(commands, all, all, 0, 0, nullptr, 1, &barrier, 0, nullptr);
            vkCmdPipelineBarrier(commands, all, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &toHost, 0, nullptr, 0, nullptr);
        };
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        const VkBufferCopy everything{0, 0, bufferSize};
        REQUIRE(vkBeginCommandBuffer, commands, &begin);
        if (source == shared) transferOwnership(VK_QUEUE_FAMILY_EXTERNAL, device_.queueFamily);
        vkCmdCopyBuffer(commands, source, target, 1, &everything);
        transferOwnership(device_.queueFamily, VK_QUEUE_FAMILY_EXTERNAL);
        REQUIRE(vkEndCommandBuffer, commands);
        device_.submit({.commandBufferCount = 1, .pCommandBuffers = &commands});
        REQUIRE(vkQueueWaitIdle, device_.queue);
    }

    VkBuffer imported_ = VK_NULL_HANDLE;
};

}  // namespace

std::unique_ptr<Sharing> shareMemory(const Device& device, const HandleType& type) {
    return std::make_unique<MemorySharing>(device, type);
}
