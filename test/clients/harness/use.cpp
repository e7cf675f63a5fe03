#include "harness/use.h"

#include <cstdlib>
#include <cstring>

#include "harness/sync.h"

namespace {

GpuOptions withCheckUse(const UseOptions& options) {
    setenv("VK_VKFD_INTEROP_CHECK_USE", "true", 0);
    return {.apiVersion = options.apiVersion};
}

bool concernsSharing(std::string_view name) {
    return name.starts_with("VK_KHR_external_")
               ? name.ends_with("_fd")
               : name.ends_with("_dma_buf") || name.ends_with("_format_modifier") || name.ends_with("_family_foreign");
}

constexpr VkPipelineStageFlags allStages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

template <class Barrier>
Barrier barrierOf(VkStructureType sType, const Transition& transition) {
    Barrier barrier{sType};
    barrier.srcAccessMask = transition.earlier;
    barrier.dstAccessMask = transition.later;
    barrier.srcQueueFamilyIndex = transition.from;
    barrier.dstQueueFamilyIndex = transition.to;
    if constexpr (requires { barrier.srcStageMask; }) barrier.srcStageMask = barrier.dstStageMask = allStages;
    if constexpr (requires { barrier.buffer; }) {
        barrier.buffer = transition.buffer;
        barrier.size = transition.count != 0 ? transition.count : VK_WHOLE_SIZE;
    } else {
        barrier.image = transition.image;
        barrier.oldLayout = transition.oldLayout;
        barrier.newLayout = transition.newLayout;
        barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0,
                                    transition.count != 0 ? transition.count : VK_REMAINING_ARRAY_LAYERS};
    }
    return barrier;
}

}  // namespace

UseGpu::UseGpu(const UseOptions& options) : Gpu(withCheckUse(options)) {
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> offered(count);
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, offered.data());
    std::vector<const char*> extensions;
    for (const VkExtensionProperties& each : offered) {
        const bool isLeftOut =
            options.without != nullptr && std::strstr(each.extensionName, options.without) != nullptr;
        if (concernsSharing(each.extensionName) && !isLeftOut) extensions.push_back(each.extensionName);
    }

    VkPhysicalDeviceVulkan13Features newer{.sType = S_TYPE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES),
                                           .synchronization2 = options.hasSynchronization2,
                                           .dynamicRendering = VK_TRUE};
    const VkPhysicalDeviceVulkan12Features features{.sType = S_TYPE(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES),
                                                    .pNext = &newer,
                                                    .imagelessFramebuffer = VK_TRUE,
                                                    .timelineSemaphore = VK_TRUE};
    uint32_t familyCount = 1;
    VkQueueFamilyProperties family{};
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &familyCount, &family);
    const float priorities[] = {1, 1};
    const VkDeviceQueueCreateInfo queues{.sType = S_TYPE(DEVICE_QUEUE_CREATE_INFO),
                                         .queueCount = family.queueCount > 1 ? 2u : 1u,
                                         .pQueuePriorities = priorities};
    const VkDeviceCreateInfo info{.sType = S_TYPE(DEVICE_CREATE_INFO),
                                  .pNext = &features,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queues,
                                  .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data()};
    vkDestroyDevice(device, nullptr);
    OK(vkCreateDevice(physical, &info, nullptr, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
}

VkDeviceMemory importNewMemory(Gpu& gpu, VkExternalMemoryHandleTypeFlagBits type) {
    const int fd = exportNewMemory(gpu, {}, type);
    gpu.dropLast();
    return importMemory(gpu, fd, {}, type);
}

VkImageCreateInfo usableImageInfo() {
    VkImageCreateInfo info = imageInfo();
    info.usage |=
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return info;
}

VkBufferCreateInfo usableBufferInfo() {
    VkBufferCreateInfo info = bufferInfo();
    info.usage |= VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    return info;
}

VkImage imageOn(Gpu& gpu, VkDeviceMemory memory, const VkImageCreateInfo& info, VkDeviceSize offset) {
    VkImage image = createImage(gpu, opaqueMemory, info);
    bind(gpu, Form::plain, image, memory, offset);
    return image;
}

VkBuffer bufferOn(Gpu& gpu, VkDeviceMemory memory, const VkBufferCreateInfo& info, VkDeviceSize offset,
                  VkExternalMemoryHandleTypeFlags type) {
    VkBuffer buffer = createBuffer(gpu, type, info);
    bind(gpu, Form::plain, buffer, memory, offset);
    return buffer;
}

VkImage privateImage(Gpu& gpu, const VkImageCreateInfo& info) {
    VkDeviceMemory memory = allocate(gpu);
    VkImage image = createImage(gpu, 0, info);
    bind(gpu, Form::plain, image, memory);
    return image;
}

VkBuffer privateBuffer(Gpu& gpu) { return bufferOn(gpu, allocate(gpu), usableBufferInfo(), 0, 0); }

Transition acquireOf(VkImage image, VkImageLayout layout) {
    return {.image = image, .from = external, .to = ownFamily, .newLayout = layout, .later = VK_ACCESS_MEMORY_READ_BIT};
}

Transition acquireOf(VkBuffer buffer) {
    return {.buffer = buffer, .from = external, .to = ownFamily, .later = VK_ACCESS_MEMORY_READ_BIT};
}

Transition releaseOf(VkImage image) { return {.image = image, .from = ownFamily, .to = external}; }
Transition releaseOf(VkBuffer buffer) { return {.buffer = buffer, .from = ownFamily, .to = external}; }

void record(VkCommandBuffer commands, const Transition& transition, Sync form, VkEvent event) {
    const uint32_t images = transition.image != VK_NULL_HANDLE ? 1 : 0, buffers = 1 - images;
    if (form == Sync::barrier || form == Sync::event) {
        const auto buffer = barrierOf<VkBufferMemoryBarrier>(S_TYPE(BUFFER_MEMORY_BARRIER), transition);
        const auto image = barrierOf<VkImageMemoryBarrier>(S_TYPE(IMAGE_MEMORY_BARRIER), transition);
        if (form == Sync::barrier)
            return vkCmdPipelineBarrier(commands, allStages, allStages, 0, 0, nullptr, buffers, &buffer, images,
                                        &image);
        vkCmdSetEvent(commands, event, allStages);
        return vkCmdWaitEvents(commands, 1, &event, allStages, allStages, 0, nullptr, buffers, &buffer, images, &image);
    }
    const auto buffer = barrierOf<VkBufferMemoryBarrier2>(S_TYPE(BUFFER_MEMORY_BARRIER_2), transition);
    const auto image = barrierOf<VkImageMemoryBarrier2>(S_TYPE(IMAGE_MEMORY_BARRIER_2), transition);
    const VkDependencyInfo dependency{
        S_TYPE(DEPENDENCY_INFO), nullptr, 0, 0, nullptr, buffers, &buffer, images, &image};
    if (form == Sync::barrier2) return vkCmdPipelineBarrier2(commands, &dependency);
    vkCmdSetEvent2(commands, event, &dependency);
    vkCmdWaitEvents2(commands, 1, &event, &dependency);
}

void recordRead(VkCommandBuffer commands, VkImage image, VkBuffer target, VkImageAspectFlags aspect) {
    const VkBufferImageCopy texel{.imageSubresource = {aspect, 0, 0, 1}, .imageExtent = {1, 1, 1}};
    vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, target, 1, &texel);
}

void recordRead(VkCommandBuffer commands, VkBuffer buffer, VkBuffer target) {
    const VkBufferCopy word{0, 0, 4};
    vkCmdCopyBuffer(commands, buffer, target, 1, &word);
}

VkCommandPool createPool(const Gpu& gpu) {
    const VkCommandPoolCreateInfo info{.sType = S_TYPE(COMMAND_POOL_CREATE_INFO),
                                       .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    VkCommandPool pool = VK_NULL_HANDLE;
    OK(vkCreateCommandPool(gpu.device, &info, nullptr, &pool));
    return pool;
}

VkCommandBuffer allocateCommands(const Gpu& gpu, VkCommandPool pool, VkCommandBufferLevel level) {
    const VkCommandBufferAllocateInfo info{S_TYPE(COMMAND_BUFFER_ALLOCATE_INFO), nullptr, pool, level, 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    OK(vkAllocateCommandBuffers(gpu.device, &info, &commands));
    return commands;
}

VkCommandBuffer recordInto(VkCommandBuffer commands, const std::function<void(VkCommandBuffer)>& body) {
    const VkCommandBufferInheritanceInfo inherited{S_TYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    const VkCommandBufferBeginInfo begin{S_TYPE(COMMAND_BUFFER_BEGIN_INFO), nullptr, 0, &inherited};
    OK(vkBeginCommandBuffer(commands, &begin));
    body(commands);
    OK(vkEndCommandBuffer(commands));
    return commands;
}

VkCommandBuffer recorded(Gpu& gpu, const std::function<void(VkCommandBuffer)>& body, VkCommandBufferLevel level) {
    return recordInto(allocateCommands(gpu, gpu.own(createPool(gpu), vkDestroyCommandPool), level), body);
}

void run(const Gpu& gpu, VkCommandBuffer commands) {
    submit(gpu, {.commands = commands});
    OK(vkQueueWaitIdle(gpu.queue));
}

void run(Gpu& gpu, const std::function<void(VkCommandBuffer)>& body) { run(gpu, recorded(gpu, body)); }
