// Barriers of both forms. Those of an event count where it is waited for, which repeats what setting it said.
#include "hooks/use/common.h"
#include "model/use/barrier.h"

namespace vkfd::hooks::use {
namespace {

enum class Behind : uint8_t { commands, event };

usage::Barrier commonPartOf(const auto& given, bool coversAll) {
    return {given.srcQueueFamilyIndex, given.dstQueueFamilyIndex, given.srcAccessMask, given.dstAccessMask, coversAll};
}

/// vkCmdPipelineBarrier, vkCmdWaitEvents and VkDependencyInfo name their barriers alike.
void recordBarriers(Call& call, VkCommandBuffer commands, const auto& holder, Behind behind) {
    const auto stepOf = [&](const usage::Barrier& barrier, const usage::Traits& traits) {
        usage::Step step = usage::stepOf(barrier, traits);
        step.waitsForEvent = behind == Behind::event;
        return step;
    };
    for (const auto& given : elements(holder.pBufferMemoryBarriers, holder.bufferMemoryBarrierCount)) {
        record(call, commands, object(VK_OBJECT_TYPE_BUFFER, given.buffer), [&](const usage::Traits& traits) {
            return stepOf(commonPartOf(given, usage::coversAll(traits, given.offset, given.size)), traits);
        });
    }
    for (const auto& given : elements(holder.pImageMemoryBarriers, holder.imageMemoryBarrierCount)) {
        record(call, commands, object(VK_OBJECT_TYPE_IMAGE, given.image), [&](const usage::Traits& traits) {
            usage::Barrier barrier = commonPartOf(given, usage::coversAll(traits, given.subresourceRange));
            // From UNDEFINED to UNDEFINED is how the second form says that the layout stays, and so the contents.
            if (given.newLayout != VK_IMAGE_LAYOUT_UNDEFINED) {
                barrier.oldLayout = given.oldLayout;
                barrier.newLayout = given.newLayout;
            }
            return stepOf(barrier, traits);
        });
    }
}

}  // namespace

void before(Call& call, const args::vkCmdPipelineBarrier& args) {
    recordBarriers(call, args.commandBuffer, args, Behind::commands);
}

void before(Call& call, const args::vkCmdPipelineBarrier2& args) {
    recordBarriers(call, args.commandBuffer, *args.pDependencyInfo, Behind::commands);
}

void before(Call& call, const args::vkCmdWaitEvents& args) {
    recordBarriers(call, args.commandBuffer, args, Behind::event);
}

void before(Call& call, const args::vkCmdWaitEvents2& args) {
    for (const VkDependencyInfo& dependency : elements(args.pDependencyInfos, args.eventCount))
        recordBarriers(call, args.commandBuffer, dependency, Behind::event);
}

}  // namespace vkfd::hooks::use
