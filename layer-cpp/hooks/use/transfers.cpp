// Copies, blits, resolves and clears.
#include "hooks/use/common.h"

namespace vkfd::hooks::use {
namespace {

/// One command's source and target. The members' names tell their kinds, as handles may all have one type.
void recordTransfer(Call& call, VkCommandBuffer commands, const auto& info) {
    using usage::Action;
    if constexpr (requires { info.srcBuffer; })
        record(call, commands, object(VK_OBJECT_TYPE_BUFFER, info.srcBuffer), plainStep(Action::read));
    if constexpr (requires { info.srcImage; })
        record(call, commands, object(VK_OBJECT_TYPE_IMAGE, info.srcImage),
               plainStep(Action::read, info.srcImageLayout));
    if constexpr (requires { info.dstBuffer; }) {
        record(call, commands, object(VK_OBJECT_TYPE_BUFFER, info.dstBuffer), plainStep(Action::write));
    } else if constexpr (requires { info.dstImage; }) {
        record(call, commands, object(VK_OBJECT_TYPE_IMAGE, info.dstImage), plainStep(Action::write));
    } else {
        record(call, commands, object(VK_OBJECT_TYPE_IMAGE, info.image), plainStep(Action::write));
    }
}

void recordTransfer(Call& call, const auto& args) { recordTransfer(call, args.commandBuffer, args); }

}  // namespace

void before(Call& call, const args::vkCmdCopyBuffer& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdCopyImage& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdCopyBufferToImage& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdCopyImageToBuffer& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdBlitImage& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdResolveImage& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdFillBuffer& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdUpdateBuffer& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdCopyQueryPoolResults& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdClearColorImage& args) { recordTransfer(call, args); }
void before(Call& call, const args::vkCmdClearDepthStencilImage& args) { recordTransfer(call, args); }

void before(Call& call, const args::vkCmdCopyBuffer2& args) {
    recordTransfer(call, args.commandBuffer, *args.pCopyBufferInfo);
}

void before(Call& call, const args::vkCmdCopyImage2& args) {
    recordTransfer(call, args.commandBuffer, *args.pCopyImageInfo);
}

void before(Call& call, const args::vkCmdCopyBufferToImage2& args) {
    recordTransfer(call, args.commandBuffer, *args.pCopyBufferToImageInfo);
}

void before(Call& call, const args::vkCmdCopyImageToBuffer2& args) {
    recordTransfer(call, args.commandBuffer, *args.pCopyImageToBufferInfo);
}

void before(Call& call, const args::vkCmdBlitImage2& args) {
    recordTransfer(call, args.commandBuffer, *args.pBlitImageInfo);
}

void before(Call& call, const args::vkCmdResolveImage2& args) {
    recordTransfer(call, args.commandBuffer, *args.pResolveImageInfo);
}

}  // namespace vkfd::hooks::use
