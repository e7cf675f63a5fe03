#include "harness/all.h"
#include "harness/modified.h"

namespace {

/// A valid question about an image with a modifier, for a case to spoil.
struct Question {
    void ask(const Gpu& gpu) const {
        VkImageFormatProperties2 properties{S_TYPE(IMAGE_FORMAT_PROPERTIES_2)};
        OK(vkGetPhysicalDeviceImageFormatProperties2(gpu.physical, &image, &properties));
    }

    VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier{S_TYPE(PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT),
                                                           nullptr, linearModifier};
    VkPhysicalDeviceImageFormatInfo2 image{S_TYPE(PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2),
                                           &modifier,
                                           VK_FORMAT_R8G8B8A8_UNORM,
                                           VK_IMAGE_TYPE_2D,
                                           VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
                                           VK_IMAGE_USAGE_SAMPLED_BIT};
};

void queryShared(std::vector<uint32_t> families, bool isListed = true) {
    Question question;
    question.modifier.sharingMode = VK_SHARING_MODE_CONCURRENT;
    question.modifier.queueFamilyIndexCount = static_cast<uint32_t>(families.size());
    question.modifier.pQueueFamilyIndices = isListed ? families.data() : nullptr;
    question.ask(Gpu());
}

#define QUERY "VUID-VkPhysicalDeviceImageDrmFormatModifierInfoEXT-"

}  // namespace

RULE("VUID-vkGetPhysicalDeviceImageFormatProperties-tiling-02248", "modifier tiling", radv) {
    const Gpu gpu;
    VkImageFormatProperties properties{};
    OK(vkGetPhysicalDeviceImageFormatProperties(
        gpu.physical, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_TYPE_2D,
        faulty ? VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT : VK_IMAGE_TILING_LINEAR, VK_IMAGE_USAGE_SAMPLED_BIT, 0,
        &properties));
}

RULE("VUID-VkPhysicalDeviceImageFormatInfo2-tiling-02249", "no modifier", radv) {
    Question question;
    if (faulty) question.image.pNext = nullptr;
    question.ask(Gpu());
}

RULE("VUID-VkPhysicalDeviceImageFormatInfo2-tiling-02249", "linear tiling", radv) {
    Question question;
    if (faulty) question.image.tiling = VK_IMAGE_TILING_LINEAR;
    question.ask(Gpu());
}

RULE("VUID-VkPhysicalDeviceImageFormatInfo2-tiling-02313", "mutable with no format list", radv) {
    Question question;
    const VkImageFormatListCreateInfo formats{S_TYPE(IMAGE_FORMAT_LIST_CREATE_INFO), nullptr, 1,
                                              &question.image.format};
    question.image.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    if (!faulty) question.modifier.pNext = &formats;
    question.ask(Gpu());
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
