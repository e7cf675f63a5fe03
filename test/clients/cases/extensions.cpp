// A value or struct of an extension that the device did not enable. lavapipe has neither dma-bufs nor modifiers.
#include "harness/all.h"

namespace {

constexpr auto modifierTiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;

GpuOptions noExtension() { return {.without = "VK_"}; }

/// The first memory plane in the faulty run.
VkImageAspectFlagBits aspectOr(VkImageAspectFlagBits valid) {
    return faulty ? VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT : valid;
}

VkImage createBoundImage(Gpu& gpu, VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL) {
    VkImageCreateInfo info = imageInfo();
    info.tiling = tiling;
    VkImage image = createImage(gpu, 0, info);
    bind(gpu, Form::plain, image, allocate(gpu, {.size = requiredSize(gpu, image)}));
    return image;
}

}  // namespace

RULE("VUID-VkMemoryAllocateInfo-pNext-pNext", "an import on a device with no descriptor extension", lavapipe) {
    Gpu exporter;
    Gpu importer(faulty ? noExtension() : GpuOptions());
    importMemory(importer, exportNewMemory(exporter));
}

RULE("VUID-VkExportMemoryAllocateInfo-handleTypes-parameter", "DMA_BUF without its extension", lavapipe) {
    Gpu gpu;
    allocate(gpu, {faulty ? dmaBuf : opaqueMemory});
}

RULE("VUID-VkExportMemoryAllocateInfo-handleTypes-parameter", "DMA_BUF with no descriptor extension", lavapipe) {
    Gpu gpu(noExtension());
    allocate(gpu, {faulty ? dmaBuf : opaqueMemory});
}

RULE("VUID-VkExternalMemoryBufferCreateInfo-handleTypes-parameter", "DMA_BUF with no descriptor extension", lavapipe) {
    Gpu gpu(noExtension());
    createBuffer(gpu, opaqueMemory | onlyIf(faulty, dmaBuf));
}

RULE("VUID-VkExternalMemoryImageCreateInfo-handleTypes-parameter", "DMA_BUF without its extension", lavapipe) {
    Gpu gpu;
    createImage(gpu, faulty ? dmaBuf : opaqueMemory);
}

RULE("VUID-VkImageCreateInfo-tiling-parameter", "modifier tiling with no descriptor extension", lavapipe) {
    Gpu gpu(noExtension());
    VkImageCreateInfo info = imageInfo();
    if (faulty) info.tiling = modifierTiling;
    createImage(gpu, 0, info);
}

RULE("VUID-VkImageCreateInfo-pNext-pNext", "a list of modifiers without its extension", lavapipe) {
    Gpu gpu;
    const uint64_t linear = 0;
    const VkImageDrmFormatModifierListCreateInfoEXT list{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT),
                                                         nullptr, 1, &linear};
    VkImageCreateInfo info = imageInfo();
    if (faulty) info.pNext = &list;
    createImage(gpu, 0, info);
}

RULE("VUID-VkImageCreateInfo-tiling-parameter", "unless an unknown extension may allow modifier tiling", testDriver) {
    quirks("future-extension");
    Gpu gpu(faulty ? noExtension() : GpuOptions{.without = "VK_", .deviceExtensions = {"VK_TEST_from_the_future"}});
    VkImageCreateInfo info = imageInfo();
    info.tiling = modifierTiling;
    createImage(gpu, 0, info);
}

SILENT("a physical device is asked about dma-bufs before any extension is enabled", lavapipe) {
    const Gpu gpu(noExtension());
    const VkPhysicalDeviceExternalBufferInfo info{S_TYPE(PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO), nullptr, 0,
                                                  VK_BUFFER_USAGE_TRANSFER_SRC_BIT, dmaBuf};
    VkExternalBufferProperties properties{S_TYPE(EXTERNAL_BUFFER_PROPERTIES)};
    vkGetPhysicalDeviceExternalBufferProperties(gpu.physical, &info, &properties);
}

RULE("VUID-VkImageSubresource-aspectMask-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkImageSubresource subresource{aspectOr(VK_IMAGE_ASPECT_COLOR_BIT)};
    VkSubresourceLayout layout{};
    vkGetImageSubresourceLayout(gpu.device, createBoundImage(gpu, VK_IMAGE_TILING_LINEAR), &subresource, &layout);
}

RULE("VUID-VkImageSubresourceRange-aspectMask-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkImageViewCreateInfo info{.sType = S_TYPE(IMAGE_VIEW_CREATE_INFO),
                                     .image = createBoundImage(gpu),
                                     .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = imageInfo().format,
                                     .subresourceRange = {aspectOr(VK_IMAGE_ASPECT_COLOR_BIT), 0, 1, 0, 1}};
    VkImageView view = VK_NULL_HANDLE;
    if (OK(vkCreateImageView(gpu.device, &info, nullptr, &view))) gpu.own(view, vkDestroyImageView);
}

RULE("VUID-VkInputAttachmentAspectReference-aspectMask-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkInputAttachmentAspectReference aspect{0, 0, aspectOr(VK_IMAGE_ASPECT_COLOR_BIT)};
    const VkRenderPassInputAttachmentAspectCreateInfo aspects{S_TYPE(RENDER_PASS_INPUT_ATTACHMENT_ASPECT_CREATE_INFO),
                                                              nullptr, 1, &aspect};
    const VkAttachmentDescription attachment{.format = imageInfo().format,
                                             .samples = VK_SAMPLE_COUNT_1_BIT,
                                             .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                             .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkAttachmentReference input{0, VK_IMAGE_LAYOUT_GENERAL};
    const VkSubpassDescription subpass{.inputAttachmentCount = 1, .pInputAttachments = &input};
    const VkRenderPassCreateInfo info{S_TYPE(RENDER_PASS_CREATE_INFO), &aspects, 0, 1, &attachment, 1, &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    if (OK(vkCreateRenderPass(gpu.device, &info, nullptr, &pass))) gpu.own(pass, vkDestroyRenderPass);
}

RULE("VUID-VkImagePlaneMemoryRequirementsInfo-planeAspect-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkImagePlaneMemoryRequirementsInfo plane{S_TYPE(IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO), nullptr,
                                                   VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT};
    requiredSize(gpu, createImage(gpu, 0), faulty ? &plane : nullptr);
}

RULE("VUID-VkBindImagePlaneMemoryInfo-planeAspect-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkBindImagePlaneMemoryInfo plane{S_TYPE(BIND_IMAGE_PLANE_MEMORY_INFO), nullptr,
                                           VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT};
    bind(gpu, Form::withInfo, createImage(gpu, 0), allocate(gpu), 0, faulty ? &plane : nullptr);
}

RULE("VUID-VkDeviceImageMemoryRequirements-planeAspect-parameter", "a memory plane without modifiers", lavapipe) {
    Gpu gpu;
    const VkImageCreateInfo image = imageInfo();
    const VkDeviceImageMemoryRequirements info{S_TYPE(DEVICE_IMAGE_MEMORY_REQUIREMENTS), nullptr, &image, aspectOr({})};
    VkMemoryRequirements2 requirements{S_TYPE(MEMORY_REQUIREMENTS_2)};
    vkGetDeviceImageMemoryRequirements(gpu.device, &info, &requirements);
}
