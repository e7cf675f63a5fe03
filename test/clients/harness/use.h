#pragma once

#include "harness/memory.h"

inline constexpr uint32_t ownFamily = 0;
inline constexpr uint32_t external = VK_QUEUE_FAMILY_EXTERNAL;
inline constexpr uint32_t foreign = VK_QUEUE_FAMILY_FOREIGN_EXT;
inline constexpr uint32_t ignored = VK_QUEUE_FAMILY_IGNORED;

struct UseOptions {
    uint32_t apiVersion = VK_API_VERSION_1_3;
    bool hasSynchronization2 = true;
    /// Every extension that concerns sharing is enabled if the driver has it, unless its name contains this.
    const char* without = nullptr;
};

/// With check_use, unless the environment already says otherwise, and a device that has the features to record with.
class UseGpu : public Gpu {
  public:
    explicit UseGpu(const UseOptions& options = {});
};

/// Memory that only the importer has: the exporter's allocation is freed first.
VkDeviceMemory importNewMemory(Gpu& gpu, VkExternalMemoryHandleTypeFlagBits type = opaqueMemory);

/// For transfers, sampling and rendering.
VkImageCreateInfo usableImageInfo();
VkBufferCreateInfo usableBufferInfo();

VkImage imageOn(Gpu& gpu, VkDeviceMemory memory, const VkImageCreateInfo& info = usableImageInfo(),
                VkDeviceSize offset = 0);
VkBuffer bufferOn(Gpu& gpu, VkDeviceMemory memory, const VkBufferCreateInfo& info = usableBufferInfo(),
                  VkDeviceSize offset = 0, VkExternalMemoryHandleTypeFlags type = opaqueMemory);
VkImage privateImage(Gpu& gpu, const VkImageCreateInfo& info = usableImageInfo());
VkBuffer privateBuffer(Gpu& gpu);

/// A barrier on one of the two.
struct Transition {
    VkImage image = VK_NULL_HANDLE;
    VkBuffer buffer = VK_NULL_HANDLE;
    uint32_t from = ignored;
    uint32_t to = ignored;
    VkImageLayout oldLayout = VK_IMAGE_LAYOUT_GENERAL;
    VkImageLayout newLayout = VK_IMAGE_LAYOUT_GENERAL;
    VkAccessFlags earlier = 0;
    VkAccessFlags later = 0;
    /// Of an image's layers or a buffer's bytes; 0 for all.
    uint32_t count = 0;
};

enum class Sync { barrier, barrier2, event, event2 };

Transition acquireOf(VkImage image, VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL);
Transition acquireOf(VkBuffer buffer);
Transition releaseOf(VkImage image);
Transition releaseOf(VkBuffer buffer);

void record(VkCommandBuffer commands, const Transition& transition, Sync form = Sync::barrier,
            VkEvent event = VK_NULL_HANDLE);

/// Copies one texel out of it, in the general layout.
void recordRead(VkCommandBuffer commands, VkImage image, VkBuffer target,
                VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT);
void recordRead(VkCommandBuffer commands, VkBuffer buffer, VkBuffer target);

VkCommandPool createPool(const Gpu& gpu);
VkCommandBuffer allocateCommands(const Gpu& gpu, VkCommandPool pool,
                                 VkCommandBufferLevel level = VK_COMMAND_BUFFER_LEVEL_PRIMARY);
/// Begins, records and ends.
VkCommandBuffer recordInto(VkCommandBuffer commands, const std::function<void(VkCommandBuffer)>& body);
VkCommandBuffer recorded(Gpu& gpu, const std::function<void(VkCommandBuffer)>& body,
                         VkCommandBufferLevel level = VK_COMMAND_BUFFER_LEVEL_PRIMARY);

/// Submits, and waits until it is done.
void run(const Gpu& gpu, VkCommandBuffer commands);
void run(Gpu& gpu, const std::function<void(VkCommandBuffer)>& body);
