// The beginnings of render passes, and the objects that lead from there to images.
#include "hooks/use/common.h"

namespace vkfd::hooks::use {
namespace {

/// Both forms of render pass name these alike. An attachment that is only resolved into, or not used, is not loaded.
void addRenderPass(Call& call, VkRenderPass renderPass, const auto& info) {
    const auto attachments = elements(info.pAttachments, info.attachmentCount);
    std::vector<usage::Loads> loads(attachments.size());
    const auto noteUses = [&](const auto* references, uint32_t count) {
        for (const auto& reference : elements(references, count)) {
            if (reference.attachment >= attachments.size()) continue;
            const auto& attachment = attachments[reference.attachment];
            loads[reference.attachment] = {attachment.loadOp == VK_ATTACHMENT_LOAD_OP_LOAD,
                                           attachment.stencilLoadOp == VK_ATTACHMENT_LOAD_OP_LOAD};
        }
    };
    for (const auto& subpass : elements(info.pSubpasses, info.subpassCount)) {
        noteUses(subpass.pInputAttachments, subpass.inputAttachmentCount);
        noteUses(subpass.pColorAttachments, subpass.colorAttachmentCount);
        noteUses(subpass.pDepthStencilAttachment, 1);
    }
    updateUse(call, [&](usage::State& state) { state.attachments.renderPasses[idOf(renderPass)] = std::move(loads); });
}

bool anyMayBeShared(std::span<const VkImageView> views) {
    return anyOf(views, [](VkImageView view) { return usage::Mark::mayBeShared(idOf(view)); });
}

void addAttachment(const Call& call, DeviceState& device, VkCommandBuffer commands, uint64_t view, usage::Loads loads) {
    const auto& views = usage::stateOf(device).attachments.views;
    const auto found = views.find(view);
    if (found == views.end()) return;
    const usage::View& shared = found->second.value;
    addStep(call, device, commands, {VK_OBJECT_TYPE_IMAGE, shared.image}, plainStep(loads.actionOn(shared)));
}

void beginRenderPass(Call& call, VkCommandBuffer commands, const VkRenderPassBeginInfo& info) {
    const auto* imageless = findInChain<VkRenderPassAttachmentBeginInfo>(info.pNext);
    const auto givenViews = imageless != nullptr ? elements(imageless->pAttachments, imageless->attachmentCount)
                                                 : std::span<const VkImageView>();
    if (!usage::Mark::mayBeShared(idOf(info.framebuffer)) && !anyMayBeShared(givenViews)) return;

    call.update([&](DeviceState& device) {
        const usage::Attachments& known = usage::stateOf(device).attachments;
        const auto renderPass = known.renderPasses.find(idOf(info.renderPass));
        const auto loads =
            renderPass != known.renderPasses.end() ? std::span(renderPass->second) : std::span<const usage::Loads>();
        const auto addAll = [&](const auto& views) {
            for (size_t index = 0; index < views.size(); ++index)
                addAttachment(call, device, commands, idOf(views[index]),
                              index < loads.size() ? loads[index] : usage::Loads());
        };
        const auto framebuffer = known.framebuffers.find(idOf(info.framebuffer));
        if (framebuffer != known.framebuffers.end()) addAll(framebuffer->second.value);
        addAll(givenViews);
    });
}

}  // namespace

void after(Call& call, const args::vkCreateImageView& args) {
    const VkImageViewCreateInfo& info = *args.pCreateInfo;
    if (!call.succeeded() || !usage::Mark::mayBeShared(idOf(info.image))) return;
    const usage::View view{idOf(info.image), info.subresourceRange.aspectMask == VK_IMAGE_ASPECT_STENCIL_BIT};
    call.update([&](DeviceState& device) {
        if (usage::findShared(device, {VK_OBJECT_TYPE_IMAGE, view.image}) == nullptr) return;
        usage::stateOf(device).attachments.views.try_emplace(idOf(*args.pView), idOf(*args.pView), view);
    });
}

void before(Call& call, const args::vkDestroyImageView& args) {
    if (!usage::Mark::mayBeShared(idOf(args.imageView))) return;
    updateUse(call, [&](usage::State& state) { state.attachments.views.erase(idOf(args.imageView)); });
}

void after(Call& call, const args::vkCreateFramebuffer& args) {
    const VkFramebufferCreateInfo& info = *args.pCreateInfo;
    if (!call.succeeded() || has(info.flags, VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)) return;
    const auto views = elements(info.pAttachments, info.attachmentCount);
    if (!anyMayBeShared(views)) return;
    std::vector<uint64_t> viewIds;
    viewIds.reserve(views.size());
    for (const VkImageView view : views) viewIds.push_back(idOf(view));
    const uint64_t id = idOf(*args.pFramebuffer);
    updateUse(call,
              [&](usage::State& state) { state.attachments.framebuffers.try_emplace(id, id, std::move(viewIds)); });
}

void before(Call& call, const args::vkDestroyFramebuffer& args) {
    if (!usage::Mark::mayBeShared(idOf(args.framebuffer))) return;
    updateUse(call, [&](usage::State& state) { state.attachments.framebuffers.erase(idOf(args.framebuffer)); });
}

void after(Call& call, const args::vkCreateRenderPass& args) {
    if (call.succeeded()) addRenderPass(call, *args.pRenderPass, *args.pCreateInfo);
}

void after(Call& call, const args::vkCreateRenderPass2& args) {
    if (call.succeeded()) addRenderPass(call, *args.pRenderPass, *args.pCreateInfo);
}

void before(Call& call, const args::vkDestroyRenderPass& args) {
    updateUse(call, [&](usage::State& state) { state.attachments.renderPasses.erase(idOf(args.renderPass)); });
}

void before(Call& call, const args::vkCmdBeginRenderPass& args) {
    beginRenderPass(call, args.commandBuffer, *args.pRenderPassBegin);
}

void before(Call& call, const args::vkCmdBeginRenderPass2& args) {
    beginRenderPass(call, args.commandBuffer, *args.pRenderPassBegin);
}

void before(Call& call, const args::vkCmdBeginRendering& args) {
    const auto recordView = [&](VkImageView view, bool isLoaded) {
        if (!usage::Mark::mayBeShared(idOf(view))) return;
        call.update([&](DeviceState& device) {
            addAttachment(call, device, args.commandBuffer, idOf(view), {isLoaded, isLoaded});
        });
    };
    const auto recordAll = [&](const VkRenderingAttachmentInfo* attachments, uint32_t count) {
        for (const VkRenderingAttachmentInfo& attachment : elements(attachments, count)) {
            if (attachment.imageView == VK_NULL_HANDLE) continue;
            recordView(attachment.imageView, attachment.loadOp == VK_ATTACHMENT_LOAD_OP_LOAD);
            if (attachment.resolveMode != VK_RESOLVE_MODE_NONE) recordView(attachment.resolveImageView, false);
        }
    };
    const VkRenderingInfo& info = *args.pRenderingInfo;
    recordAll(info.pColorAttachments, info.colorAttachmentCount);
    recordAll(info.pDepthAttachment, 1);
    recordAll(info.pStencilAttachment, 1);
}

}  // namespace vkfd::hooks::use
