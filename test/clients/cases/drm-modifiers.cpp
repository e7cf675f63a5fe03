#include "harness/all.h"

namespace {

constexpr uint64_t linear = 0;
constexpr uint64_t tiledByAnotherVendor = 0x0100000000000001;

/// A valid image with a modifier, for a case to spoil.
struct Modified {
    enum class By { list, layout };

    explicit Modified(By by) {
        info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        info.pNext = by == By::list ? static_cast<const void*>(&list) : &given;
    }

    VkImage create() { return createImage(gpu, dmaBuf, info); }

    Gpu gpu;
    uint64_t modifiers[2] = {linear, tiledByAnotherVendor};
    VkImageDrmFormatModifierListCreateInfoEXT list{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT), nullptr, 1,
                                                   modifiers};
    VkSubresourceLayout layouts[2] = {{.rowPitch = 256}, {.rowPitch = 256}};
    VkImageDrmFormatModifierExplicitCreateInfoEXT given{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT),
                                                        nullptr, linear, 1, layouts};
    VkImageCreateInfo info = imageInfo(64);
};

void create(Modified::By by, const std::function<void(Modified&)>& spoil) {
    Modified image(by);
    if (faulty) spoil(image);
    image.create();
}

void withList(const std::function<void(Modified&)>& spoil) { create(Modified::By::list, spoil); }
void withLayout(const std::function<void(Modified&)>& spoil) { create(Modified::By::layout, spoil); }

void queryShared(std::vector<uint32_t> families, bool isListed = true) {
    const Gpu gpu;
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT shared{
        S_TYPE(PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT),
        nullptr,
        linear,
        VK_SHARING_MODE_CONCURRENT,
        static_cast<uint32_t>(families.size()),
        isListed ? families.data() : nullptr};
    const VkPhysicalDeviceImageFormatInfo2 info{S_TYPE(PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2),
                                                &shared,
                                                VK_FORMAT_R8G8B8A8_UNORM,
                                                VK_IMAGE_TYPE_2D,
                                                VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
                                                VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImageFormatProperties2 properties{S_TYPE(IMAGE_FORMAT_PROPERTIES_2)};
    OK(vkGetPhysicalDeviceImageFormatProperties2(gpu.physical, &info, &properties));
}

#define LIST "VUID-VkImageDrmFormatModifierListCreateInfoEXT-"
#define EXPLICIT "VUID-VkImageDrmFormatModifierExplicitCreateInfoEXT-"
#define QUERY "VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-"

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

RULE("VUID-vkGetImageDrmFormatModifierPropertiesEXT-image-02272", "optimal tiling", guest) {
    Modified image(Modified::By::list);
    VkImageDrmFormatModifierPropertiesEXT properties{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT)};
    OK(DEVICE_FUNCTION(image.gpu, vkGetImageDrmFormatModifierPropertiesEXT)(
        image.gpu.device, faulty ? createImage(image.gpu, 0) : image.create(), &properties));
}

// Of the real drivers, only RADV has two queue families.
RULE(QUERY "sharingMode-02314", "null", testDriver | radv) { queryShared({0, 1}, !faulty); }
RULE(QUERY "sharingMode-02315", "one family", testDriver | radv) {
    queryShared(faulty ? std::vector{0u} : std::vector{0u, 1u});
}
RULE(QUERY "sharingMode-02316", "a family twice", testDriver | radv) { queryShared({0, faulty ? 0u : 1u}); }
RULE(QUERY "sharingMode-02316", "a family that is not there", testDriver | radv) {
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(Gpu().physical, &count, nullptr);
    queryShared({0, faulty ? count : count - 1});
}

RULE(QUERY "maintenance11-13351", "no family", testDriver) {
    quirks("maintenance11");
    queryShared(std::vector<uint32_t>(faulty ? 0 : 1));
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

    image.info.pNext = &image.given;
    VkImage imported = image.create();
    bind(gpu, Form::plain, imported,
         importMemory(gpu, exportMemory(gpu, memory, dmaBuf), {.size = size, .image = imported}, dmaBuf));
}
