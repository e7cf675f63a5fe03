#include <algorithm>

#include "harness/all.h"
#include "harness/modified.h"

namespace {

constexpr auto firstPlane = VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT;
constexpr auto secondPlane = VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT;
constexpr auto thirdPlane = VK_IMAGE_ASPECT_MEMORY_PLANE_2_BIT_EXT;

VkImageAspectFlags colorOrMemoryPlane() { return faulty ? firstPlane : VK_IMAGE_ASPECT_COLOR_BIT; }

void askForLayout(const Gpu& gpu, VkImage image, VkImageAspectFlags aspect) {
    const VkImageSubresource subresource{aspect};
    VkSubresourceLayout layout{};
    vkGetImageSubresourceLayout(gpu.device, image, &subresource, &layout);
}

VkImage createNv12(Modified& image, VkImageCreateFlags flags) {
    image.info.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
    image.info.flags = flags;
    return image.create();
}

VkDeviceSize sizeOfPlane(const Gpu& gpu, VkImage image, VkImageAspectFlagBits plane) {
    const VkImagePlaneMemoryRequirementsInfo info{S_TYPE(IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO), nullptr, plane};
    return requiredSize(gpu, image, &info);
}

/// The near miss asks about the same image with optimal tiling.
void askWithoutImage(Modified::By by, VkImageAspectFlagBits plane) {
    const Modified image(by);
    const VkImageCreateInfo plain = imageInfo();
    const VkDeviceImageMemoryRequirements info{S_TYPE(DEVICE_IMAGE_MEMORY_REQUIREMENTS), nullptr,
                                               faulty ? &image.info : &plain, plane};
    VkMemoryRequirements2 requirements{S_TYPE(MEMORY_REQUIREMENTS_2)};
    vkGetDeviceImageMemoryRequirements(image.gpu.device, &info, &requirements);
}

constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;

#define LAYOUT "VUID-vkGetImageSubresourceLayout-tiling-09433 VUID-vkGetImageSubresourceLayout-tiling-02271"
#define NO_IMAGE "VUID-VkDeviceImageMemoryRequirements-pCreateInfo-"

}  // namespace

RULE("VUID-vkGetImageSubresourceLayout-image-07790", "optimal tiling", lavapipe) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    if (!faulty) info.tiling = VK_IMAGE_TILING_LINEAR;
    askForLayout(gpu, createImage(gpu, opaqueMemory, info), VK_IMAGE_ASPECT_COLOR_BIT);
}

RULE(LAYOUT, "the color aspect", radv | nvk) {
    Modified image(Modified::By::list);
    askForLayout(image.gpu, image.create(), faulty ? VK_IMAGE_ASPECT_COLOR_BIT : firstPlane);
}

RULE(LAYOUT, "a third plane of NV12", radv) {
    Modified image(Modified::By::list);
    askForLayout(image.gpu, createNv12(image, 0), faulty ? thirdPlane : secondPlane);
}

RULE(LAYOUT, "a second plane of RGBA", testDriver) {
    quirks("dma-buf,linear-modifier");
    Modified image(Modified::By::list);
    askForLayout(image.gpu, image.create(), faulty ? secondPlane : firstPlane);
}

SILENT("a compressed modifier has more memory planes than its format has planes", radv) {
    Modified image(Modified::By::list);
    VkDrmFormatModifierPropertiesEXT offered[32]{};
    VkDrmFormatModifierPropertiesListEXT list{S_TYPE(DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT), nullptr, 32, offered};
    VkFormatProperties2 properties{S_TYPE(FORMAT_PROPERTIES_2), &list};
    vkGetPhysicalDeviceFormatProperties2(image.gpu.physical, image.info.format, &properties);
    const auto* compressed = std::find_if(std::begin(offered), std::end(offered),
                                          [](const auto& each) { return each.drmFormatModifierPlaneCount > 1; });
    EXPECT(compressed != std::end(offered));
    image.modifiers[0] = compressed->drmFormatModifier;
    askForLayout(image.gpu, image.create(), secondPlane);
}

RULE("VUID-vkGetImageSubresourceLayout2-tiling-09435 VUID-vkGetImageSubresourceLayout2EXT-tiling-02271",
     "the color aspect", radv) {
    Modified image(Modified::By::list, {.deviceExtensions = {"VK_EXT_image_compression_control"}});
    const VkImageSubresource2EXT subresource{
        S_TYPE(IMAGE_SUBRESOURCE_2_EXT), nullptr, {faulty ? VK_IMAGE_ASPECT_COLOR_BIT : firstPlane}};
    VkSubresourceLayout2EXT layout{S_TYPE(SUBRESOURCE_LAYOUT_2_EXT)};
    DEVICE_FUNCTION(image.gpu, vkGetImageSubresourceLayout2EXT)
    (image.gpu.device, image.create(), &subresource, &layout);
}

RULE("VUID-VkImageMemoryRequirementsInfo2-image-02279", "a disjoint image as a whole", radv) {
    Modified image(Modified::By::list);
    requiredSize(image.gpu, createNv12(image, faulty ? VK_IMAGE_CREATE_DISJOINT_BIT : 0));
}

RULE("VUID-VkImageMemoryRequirementsInfo2-image-02280", "a plane of RGBA", swiftShader) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.flags = VK_IMAGE_CREATE_DISJOINT_BIT | VK_IMAGE_CREATE_ALIAS_BIT;
    if (!faulty) info.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
    sizeOfPlane(gpu, createImage(gpu, opaqueMemory, info), VK_IMAGE_ASPECT_PLANE_0_BIT);
}

RULE("VUID-VkImagePlaneMemoryRequirementsInfo-planeAspect-02282", "a format plane", radv) {
    Modified image(Modified::By::list);
    sizeOfPlane(image.gpu, createNv12(image, VK_IMAGE_CREATE_DISJOINT_BIT),
                faulty ? VK_IMAGE_ASPECT_PLANE_1_BIT : secondPlane);
}

RULE("VUID-VkBindImagePlaneMemoryInfo-planeAspect-02284", "a third plane of NV12", radv) {
    Modified image(Modified::By::list);
    VkImage nv12 = createNv12(image, VK_IMAGE_CREATE_DISJOINT_BIT);
    const VkBindImagePlaneMemoryInfo plane{S_TYPE(BIND_IMAGE_PLANE_MEMORY_INFO), nullptr,
                                           faulty ? thirdPlane : secondPlane};
    bind(image.gpu, Form::withInfo, nv12, allocate(image.gpu, {dmaBuf, sizeOfPlane(image.gpu, nv12, secondPlane)}), 0,
         &plane);
}

RULE(NO_IMAGE "12489 " NO_IMAGE "06776", "an explicit modifier", radv) {
    askWithoutImage(Modified::By::layout, firstPlane);
}
RULE(NO_IMAGE "12489 " NO_IMAGE "06420 VUID-VkDeviceImageMemoryRequirementsKHR-pCreateInfo-06420", "no memory plane",
     radv) {
    askWithoutImage(Modified::By::list, VK_IMAGE_ASPECT_COLOR_BIT);
}
RULE(NO_IMAGE "12489", "a list of modifiers", radv) { askWithoutImage(Modified::By::list, firstPlane); }

RULE("VUID-VkImageSubresourceRange-aspectMask-02278", "a view of a memory plane", radv) {
    Modified image(Modified::By::list);
    Gpu& gpu = image.gpu;
    VkImage viewed = image.create();
    bind(gpu, Form::plain, viewed, allocate(gpu, {.exportable = dmaBuf, .image = viewed}));
    const VkImageViewCreateInfo info{.sType = S_TYPE(IMAGE_VIEW_CREATE_INFO),
                                     .image = viewed,
                                     .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = image.info.format,
                                     .subresourceRange = {colorOrMemoryPlane(), 0, 1, 0, 1}};
    VkImageView view = VK_NULL_HANDLE;
    OK(vkCreateImageView(gpu.device, &info, nullptr, &view));
    gpu.own(view, vkDestroyImageView);
}

RULE("VUID-VkInputAttachmentAspectReference-aspectMask-02250", "a memory plane as input", radv) {
    Gpu gpu;
    const VkAttachmentDescription attachment{.format = VK_FORMAT_R8G8B8A8_UNORM,
                                             .samples = VK_SAMPLE_COUNT_1_BIT,
                                             .initialLayout = general,
                                             .finalLayout = general};
    const VkAttachmentReference input{0, general};
    const VkSubpassDescription subpass{.inputAttachmentCount = 1, .pInputAttachments = &input};
    const VkInputAttachmentAspectReference aspect{0, 0, colorOrMemoryPlane()};
    const VkRenderPassInputAttachmentAspectCreateInfo aspects{S_TYPE(RENDER_PASS_INPUT_ATTACHMENT_ASPECT_CREATE_INFO),
                                                              nullptr, 1, &aspect};
    const VkRenderPassCreateInfo info{S_TYPE(RENDER_PASS_CREATE_INFO), &aspects, 0, 1, &attachment, 1, &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    OK(vkCreateRenderPass(gpu.device, &info, nullptr, &pass));
    gpu.own(pass, vkDestroyRenderPass);
}

RULE("VUID-VkSubpassDescription2-attachment-04563", "a memory plane as input", radv) {
    Gpu gpu;
    const VkAttachmentDescription2 attachment{.sType = S_TYPE(ATTACHMENT_DESCRIPTION_2),
                                              .format = VK_FORMAT_R8G8B8A8_UNORM,
                                              .samples = VK_SAMPLE_COUNT_1_BIT,
                                              .initialLayout = general,
                                              .finalLayout = general};
    const VkAttachmentReference2 inputs[] = {
        {S_TYPE(ATTACHMENT_REFERENCE_2), nullptr, VK_ATTACHMENT_UNUSED, general, firstPlane},
        {S_TYPE(ATTACHMENT_REFERENCE_2), nullptr, 0, general, colorOrMemoryPlane()}};
    const VkSubpassDescription2 subpass{
        .sType = S_TYPE(SUBPASS_DESCRIPTION_2), .inputAttachmentCount = 2, .pInputAttachments = inputs};
    const VkRenderPassCreateInfo2 info{S_TYPE(RENDER_PASS_CREATE_INFO_2), nullptr, 0, 1, &attachment, 1, &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    OK(vkCreateRenderPass2(gpu.device, &info, nullptr, &pass));
    gpu.own(pass, vkDestroyRenderPass);
}
