// Render passes that begin on an imported image.
#include "harness/all.h"
#include "harness/use.h"

namespace {

constexpr const char* noAcquire = "VKFD-read-without-acquire";
constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkRect2D area{{}, {32, 16}};
constexpr VkClearValue blacks[2]{};

/// The second of two attachments is imported, and has not been acquired.
struct Target {
    VkImageView viewOf(VkImage viewed) {
        const VkImageViewCreateInfo info{.sType = S_TYPE(IMAGE_VIEW_CREATE_INFO),
                                         .image = viewed,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = imageInfo.format,
                                         .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        VkImageView view = VK_NULL_HANDLE;
        OK(vkCreateImageView(gpu.device, &info, nullptr, &view));
        return gpu.own(view, vkDestroyImageView);
    }

    /// What has been rendered may be read.
    void render(const std::function<void(VkCommandBuffer)>& pass) {
        VkBuffer copy = privateBuffer(gpu);
        run(gpu, [&](VkCommandBuffer commands) {
            record(commands, {.image = own, .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED});
            pass(commands);
            recordRead(commands, imported, copy);
        });
    }

    UseGpu gpu;
    VkImageCreateInfo imageInfo = usableImageInfo();
    VkImage own = privateImage(gpu);
    VkImage imported = imageOn(gpu, importNewMemory(gpu));
    VkImageView views[2] = {viewOf(own), viewOf(imported)};
    VkAttachmentLoadOp loads[2] = {VK_ATTACHMENT_LOAD_OP_LOAD,
                                   faulty ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_CLEAR};
};

template <class Struct>
Struct zeroed(VkStructureType sType) {
    Struct made{};
    if constexpr (requires { made.sType; }) made.sType = sType;
    return made;
}

/// The stencil operation is left at zero, which is LOAD, and counts for nothing in a colour format.
template <class Info, class Description, class Subpass, class Reference>
VkRenderPass createRenderPass(Target& target, VkStructureType sType, auto create) {
    Description attachments[2];
    Reference references[2];
    for (uint32_t index = 0; index < 2; ++index) {
        attachments[index] = zeroed<Description>(S_TYPE(ATTACHMENT_DESCRIPTION_2));
        attachments[index].format = target.imageInfo.format;
        attachments[index].samples = VK_SAMPLE_COUNT_1_BIT;
        attachments[index].loadOp = target.loads[index];
        attachments[index].initialLayout = attachments[index].finalLayout = general;
        references[index] = zeroed<Reference>(S_TYPE(ATTACHMENT_REFERENCE_2));
        references[index].attachment = index;
        references[index].layout = general;
    }
    auto subpass = zeroed<Subpass>(S_TYPE(SUBPASS_DESCRIPTION_2));
    subpass.colorAttachmentCount = 2;
    subpass.pColorAttachments = references;
    const Info info{sType, nullptr, 0, 2, attachments, 1, &subpass};
    VkRenderPass renderPass = VK_NULL_HANDLE;
    OK(create(target.gpu.device, &info, nullptr, &renderPass));
    return target.gpu.own(renderPass, vkDestroyRenderPass);
}

VkRenderPassBeginInfo beginInfo(Target& target, VkRenderPass renderPass, const void* imageless) {
    const VkFramebufferCreateInfo info{S_TYPE(FRAMEBUFFER_CREATE_INFO),
                                       imageless,
                                       onlyIf(imageless != nullptr, VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT),
                                       renderPass,
                                       2,
                                       imageless != nullptr ? nullptr : target.views,
                                       area.extent.width,
                                       area.extent.height,
                                       1};
    VkFramebuffer framebuffer = VK_NULL_HANDLE;
    OK(vkCreateFramebuffer(target.gpu.device, &info, nullptr, &framebuffer));
    target.gpu.own(framebuffer, vkDestroyFramebuffer);
    return {S_TYPE(RENDER_PASS_BEGIN_INFO), nullptr, renderPass, framebuffer, area, 2, blacks};
}

void renderDynamically(const Target& target, VkCommandBuffer commands) {
    VkRenderingAttachmentInfo attachments[2];
    for (size_t index = 0; index < 2; ++index) {
        attachments[index] = {.sType = S_TYPE(RENDERING_ATTACHMENT_INFO),
                              .imageView = target.views[index],
                              .imageLayout = general,
                              .loadOp = target.loads[index]};
    }
    const VkRenderingInfo info{S_TYPE(RENDERING_INFO), nullptr, 0, area, 1, 0, 2, attachments};
    vkCmdBeginRendering(commands, &info);
    vkCmdEndRendering(commands);
}

}  // namespace

RULE(noAcquire, "a render pass loads it", lavapipe) {
    Target target;
    VkRenderPass renderPass =
        createRenderPass<VkRenderPassCreateInfo, VkAttachmentDescription, VkSubpassDescription, VkAttachmentReference>(
            target, S_TYPE(RENDER_PASS_CREATE_INFO), vkCreateRenderPass);
    const VkRenderPassBeginInfo begin = beginInfo(target, renderPass, nullptr);
    target.render([&](VkCommandBuffer commands) {
        vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdEndRenderPass(commands);
    });
}

RULE(noAcquire, "a render pass of the second form loads it through an imageless framebuffer", lavapipe) {
    Target target;
    VkRenderPass renderPass =
        createRenderPass<VkRenderPassCreateInfo2, VkAttachmentDescription2, VkSubpassDescription2,
                         VkAttachmentReference2>(target, S_TYPE(RENDER_PASS_CREATE_INFO_2), vkCreateRenderPass2);
    const VkFramebufferAttachmentImageInfo image{S_TYPE(FRAMEBUFFER_ATTACHMENT_IMAGE_INFO),
                                                 nullptr,
                                                 0,
                                                 target.imageInfo.usage,
                                                 area.extent.width,
                                                 area.extent.height,
                                                 1,
                                                 1,
                                                 &target.imageInfo.format};
    const VkFramebufferAttachmentImageInfo images[] = {image, image};
    const VkFramebufferAttachmentsCreateInfo imageless{S_TYPE(FRAMEBUFFER_ATTACHMENTS_CREATE_INFO), nullptr, 2, images};
    const VkRenderPassAttachmentBeginInfo views{S_TYPE(RENDER_PASS_ATTACHMENT_BEGIN_INFO), nullptr, 2, target.views};
    VkRenderPassBeginInfo begin = beginInfo(target, renderPass, &imageless);
    begin.pNext = &views;
    target.render([&](VkCommandBuffer commands) {
        const VkSubpassBeginInfo subpass{S_TYPE(SUBPASS_BEGIN_INFO)};
        vkCmdBeginRenderPass2(commands, &begin, &subpass);
        vkCmdEndRenderPass(commands);
    });
}

RULE(noAcquire, "dynamic rendering loads it", lavapipe) {
    Target target;
    target.render([&](VkCommandBuffer commands) { renderDynamically(target, commands); });
}

SILENT("an import is discarded for rendering, and the draws that follow a load cover it", lavapipe) {
    Target target;
    target.loads[1] = VK_ATTACHMENT_LOAD_OP_LOAD;
    target.render([&](VkCommandBuffer commands) {
        record(commands, {.image = target.imported,
                          .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
                          .later = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT});
        renderDynamically(target, commands);
    });
}
