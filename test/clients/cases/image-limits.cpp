#include "harness/all.h"
#include "harness/modified.h"

namespace {

VkImageFormatProperties limitsOf(const Modified& image) {
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier{
        S_TYPE(PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT), nullptr, linearModifier};
    const VkPhysicalDeviceExternalImageFormatInfo external{S_TYPE(PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO),
                                                           &modifier, dmaBuf};
    const VkImageCreateInfo& info = image.info;
    const VkPhysicalDeviceImageFormatInfo2 question{
        S_TYPE(PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2), &external, info.format, info.imageType, info.tiling, info.usage};
    VkImageFormatProperties2 answer{S_TYPE(IMAGE_FORMAT_PROPERTIES_2)};
    OK(vkGetPhysicalDeviceImageFormatProperties2(image.gpu.physical, &question, &answer));
    return answer.imageFormatProperties;
}

/// At the limit, or one past it.
uint32_t edgeOf(uint32_t limit) { return faulty ? limit + 1 : limit; }

}  // namespace

RULE("VUID-VkImageCreateInfo-extent-02252", "one column too many", radv | nvk) {
    Modified image(Modified::By::list);
    image.info.extent.width = edgeOf(limitsOf(image).maxExtent.width);
    image.create();
}

RULE("VUID-VkImageCreateInfo-extent-02253", "one row too many", radv | testDriver) {
    quirks("dma-buf,linear-modifier");
    Modified image(Modified::By::list);
    image.info.extent.height = edgeOf(limitsOf(image).maxExtent.height);
    image.create();
}

RULE("VUID-VkImageCreateInfo-extent-02254", "one slice too many", radv) {
    Modified image(Modified::By::list);
    image.info.extent.depth = edgeOf(limitsOf(image).maxExtent.depth);
    image.create();
}

RULE("VUID-VkImageCreateInfo-mipLevels-02255", "a modifier image with a second level", radv | nvk) {
    Modified image(Modified::By::list);
    image.info.mipLevels = edgeOf(limitsOf(image).maxMipLevels);
    image.create();
}

RULE("VUID-VkImageCreateInfo-arrayLayers-02256", "one layer too many", radv | nvk) {
    Modified image(Modified::By::list);
    image.info.arrayLayers = edgeOf(limitsOf(image).maxArrayLayers);
    image.create();
}

RULE("VUID-VkImageCreateInfo-samples-02258", "a multisampled modifier image", radv | nvk) {
    Modified image(Modified::By::list);
    if (faulty) image.info.samples = VK_SAMPLE_COUNT_4_BIT;
    image.create();
}

RULE("VUID-VkImageCreateInfo-samples-02258", "an opaque image", lavapipe) {
    Gpu gpu;
    VkImageCreateInfo info = imageInfo();
    info.samples = faulty ? VK_SAMPLE_COUNT_64_BIT : VK_SAMPLE_COUNT_4_BIT;
    createImage(gpu, opaqueMemory, info);
}
