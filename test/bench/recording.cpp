// Recording, for the cost of check_use. The environment says whether it is on.
#include "harness/all.h"
#include "harness/use.h"
#include "timing.h"

namespace {

void timeRecording(Gpu& gpu, const auto& recordOne) {
    VkCommandBuffer commands = beginCommands(gpu);
    const VkCommandBufferBeginInfo begin{S_TYPE(COMMAND_BUFFER_BEGIN_INFO)};
    timeIt(20, [&] {
        for (uint32_t index = 0; index < 1000; ++index) recordOne(commands, index);
        OK(vkEndCommandBuffer(commands));
        OK(vkBeginCommandBuffer(commands, &begin));
    });
}

}  // namespace

PROGRAM("record barriers") {
    Gpu gpu;
    VkImage shared = imageOn(gpu, importNewMemory(gpu));
    VkImageMemoryBarrier barriers[20];
    for (VkImageMemoryBarrier& barrier : barriers) {
        barrier = {S_TYPE(IMAGE_MEMORY_BARRIER),
                   nullptr,
                   VK_ACCESS_TRANSFER_WRITE_BIT,
                   VK_ACCESS_SHADER_READ_BIT,
                   VK_IMAGE_LAYOUT_GENERAL,
                   VK_IMAGE_LAYOUT_GENERAL,
                   ignored,
                   ignored,
                   privateImage(gpu),
                   {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    }
    VkImageMemoryBarrier &acquire = barriers[0], &release = barriers[10];
    acquire.image = release.image = shared;
    acquire.srcQueueFamilyIndex = release.dstQueueFamilyIndex = external;
    acquire.dstQueueFamilyIndex = release.srcQueueFamilyIndex = ownFamily;

    const auto pipelineBarrier = DEVICE_FUNCTION(gpu, vkCmdPipelineBarrier);
    constexpr VkPipelineStageFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    timeRecording(gpu, [&](VkCommandBuffer commands, uint32_t index) {
        pipelineBarrier(commands, stages, stages, 0, 0, nullptr, 0, nullptr, 1, &barriers[index % std::size(barriers)]);
    });
}

PROGRAM("record state") {
    Gpu gpu;
    const auto setReference = DEVICE_FUNCTION(gpu, vkCmdSetStencilReference);
    timeRecording(gpu, [&](VkCommandBuffer commands, uint32_t index) {
        setReference(commands, VK_STENCIL_FACE_FRONT_BIT, index);
    });
}
