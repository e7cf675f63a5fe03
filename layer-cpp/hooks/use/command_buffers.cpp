// The lives of command buffers.
#include "hooks/use/common.h"

namespace vkfd::hooks::use {

void after(Call& call, const args::vkAllocateCommandBuffers& args) {
    if (!call.succeeded()) return;
    const VkCommandBufferAllocateInfo& info = *args.pAllocateInfo;
    updateUse(call, [&](usage::State& state) {
        for (const VkCommandBuffer commands : elements(args.pCommandBuffers, info.commandBufferCount))
            state.recordings.allocate(idOf(info.commandPool), idOf(commands));
    });
}

void before(Call& call, const args::vkFreeCommandBuffers& args) {
    updateUse(call, [&](usage::State& state) {
        for (const VkCommandBuffer commands : elements(args.pCommandBuffers, args.commandBufferCount))
            state.recordings.free(idOf(args.commandPool), idOf(commands));
    });
}

void before(Call& call, const args::vkDestroyCommandPool& args) {
    updateUse(call, [&](usage::State& state) { state.recordings.destroyPool(idOf(args.commandPool)); });
}

void before(Call& call, const args::vkBeginCommandBuffer& args) {
    updateUse(call, [&](usage::State& state) { state.recordings.begin(idOf(args.commandBuffer)); });
}

void before(Call& call, const args::vkCmdExecuteCommands& args) {
    updateUse(call, [&](usage::State& state) {
        for (const VkCommandBuffer secondary : elements(args.pCommandBuffers, args.commandBufferCount))
            state.recordings.execute(idOf(args.commandBuffer), idOf(secondary));
    });
}

}  // namespace vkfd::hooks::use
