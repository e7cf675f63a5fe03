#include "harness/all.h"
#include "harness/modified.h"
#include "harness/newer_struct.h"

namespace {

void create(Modified::By by, const std::function<void(Modified&)>& spoil) {
    Modified image(by);
    if (faulty) spoil(image);
    image.create();
}

void withList(const std::function<void(Modified&)>& spoil) { create(Modified::By::list, spoil); }
void withLayout(const std::function<void(Modified&)>& spoil) { create(Modified::By::layout, spoil); }

#define LIST "VUID-VkImageDrmFormatModifierListCreateInfoEXT-"
#define EXPLICIT "VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-"

}  // namespace

RULE("VUID-VkImageCreateInfo-tiling-02261", "no modifier", guest) {
    withList([](Modified& image) { image.info.pNext = nullptr; });
}
RULE("VUID-VkImageCreateInfo-tiling-02261", "both structs", guest) {
    withList([](Modified& image) { image.list.pNext = &image.given; });
}
RULE("VUID-VkImageCreateInfo-pNext-02262", "linear tiling", guest) {
    withList([](Modified& image) { image.info.tiling = VK_IMAGE_TILING_LINEAR; });
}
// lavapipe answers yes to a query about any modifier.
RULE(LIST "pDrmFormatModifiers-02263", "the second", testDriver | radv | nvk) {
    quirks("dma-buf,linear-modifier");
    withList([](Modified& image) { image.list.drmFormatModifierCount = 2; });
}
RULE(LIST "drmFormatModifierCount-arraylength", "empty", guest) {
    withList([](Modified& image) { image.list.drmFormatModifierCount = 0; });
}
RULE(LIST "pDrmFormatModifiers-parameter", "null", guest) {
    withList([](Modified& image) { image.list.pDrmFormatModifiers = nullptr; });
}
RULE(EXPLICIT "drmFormatModifier-02264", "another vendor's", testDriver | radv | nvk) {
    quirks("dma-buf,linear-modifier");
    withLayout([](Modified& image) { image.given.drmFormatModifier = tiledByAnotherVendor; });
}
RULE(EXPLICIT "drmFormatModifierPlaneCount-02265", "two planes", guest | radv | nvk) {
    withLayout([](Modified& image) { image.given.drmFormatModifierPlaneCount = 2; });
}
RULE(EXPLICIT "drmFormatModifierPlaneCount-02265", "a modifier that the format does not list", guest) {
    constexpr uint64_t invalidModifier = 0x00ffffffffffffff;
    withLayout([](Modified& image) { image.given.drmFormatModifier = invalidModifier; });
}
RULE(EXPLICIT "drmFormatModifierPlaneCount-arraylength", "no planes", guest) {
    withLayout([](Modified& image) { image.given.drmFormatModifierPlaneCount = 0; });
}
RULE(EXPLICIT "pPlaneLayouts-parameter", "null", guest) {
    withLayout([](Modified& image) { image.given.pPlaneLayouts = nullptr; });
}
RULE(EXPLICIT "size-02267", "a size", guest) {
    withLayout([](Modified& image) { image.layouts[0].size = 2048; });
}
RULE(EXPLICIT "arrayPitch-02268", "for one layer", guest) {
    withLayout([](Modified& image) { image.layouts[0].arrayPitch = 2048; });
}
RULE(EXPLICIT "depthPitch-02269", "for one slice", guest) {
    withLayout([](Modified& image) { image.layouts[0].depthPitch = 2048; });
}

RULE("VUID-VkImageCreateInfo-tiling-02353", "mutable with no format list", guest) {
    Modified image(Modified::By::list);
    const VkImageFormatListCreateInfo formats{S_TYPE(IMAGE_FORMAT_LIST_CREATE_INFO), nullptr, faulty ? 0u : 1u,
                                              &image.info.format};
    image.list.pNext = &formats;
    image.info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    image.create();
}

RULE("VUID-VkImageCreateInfo-pNext-06746", "compression control and an explicit modifier", radv) {
    Modified image(faulty ? Modified::By::layout : Modified::By::list,
                   {.deviceExtensions = {"VK_EXT_image_compression_control"}});
    const VkImageCompressionControlEXT control{S_TYPE(IMAGE_COMPRESSION_CONTROL_EXT)};
    image.list.pNext = image.given.pNext = &control;
    image.create();
}

RULE("VUID-VkImageCreateInfo-pNext-12480", "tiling control and an explicit modifier", testDriver) {
    quirks("dma-buf,linear-modifier");
    Modified image(faulty ? Modified::By::layout : Modified::By::list);
    const NewerStruct<uint32_t> control{1000687001};
    image.list.pNext = image.given.pNext = &control;
    image.create();
}

RULE("VUID-vkGetImageDrmFormatModifierPropertiesEXT-image-02272", "optimal tiling", guest) {
    Modified image(Modified::By::list);
    VkImageDrmFormatModifierPropertiesEXT properties{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT)};
    OK(DEVICE_FUNCTION(image.gpu, vkGetImageDrmFormatModifierPropertiesEXT)(
        image.gpu.device, faulty ? createImage(image.gpu, 0) : image.create(), &properties));
}

SILENT("an image with a modifier and a format list is exported, imported and bound", guest | radv | nvk) {
    Modified image(Modified::By::list);
    Gpu& gpu = image.gpu;
    const VkImageFormatListCreateInfo formats{S_TYPE(IMAGE_FORMAT_LIST_CREATE_INFO), nullptr, 1, &image.info.format};
    image.list.pNext = image.given.pNext = &formats;
    image.info.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    VkImage exported = image.create();
    const VkDeviceSize size = requiredSize(gpu, exported);
    VkDeviceMemory memory = allocate(gpu, {.exportable = dmaBuf, .size = size, .image = exported});
    bind(gpu, Form::withInfo, exported, memory);

    const VkImageSubresource plane{VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT};
    vkGetImageSubresourceLayout(gpu.device, exported, &plane, image.layouts);
    image.layouts[0] = {.offset = image.layouts[0].offset, .rowPitch = image.layouts[0].rowPitch};
    image.info.pNext = &image.given;
    VkImage imported = image.create();
    bind(gpu, Form::plain, imported,
         importMemory(gpu, exportMemory(gpu, memory, dmaBuf), {.size = size, .image = imported}, dmaBuf));
}
