#include "harness/images.h"

#include <bit>

std::vector<VkDrmFormatModifierPropertiesEXT> modifiersOf(const Gpu& gpu, VkFormat format) {
    std::vector<VkDrmFormatModifierPropertiesEXT> modifiers(64);
    VkDrmFormatModifierPropertiesListEXT list{S_TYPE(DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT), nullptr,
                                              static_cast<uint32_t>(modifiers.size()), modifiers.data()};
    VkFormatProperties2 properties{S_TYPE(FORMAT_PROPERTIES_2), &list};
    vkGetPhysicalDeviceFormatProperties2(gpu.physical, format, &properties);
    modifiers.resize(list.drmFormatModifierCount);
    std::erase_if(modifiers, [](const auto& each) {
        return (each.drmFormatModifierTilingFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) == 0;
    });
    return modifiers;
}

VkImage createWithModifier(Gpu& gpu, VkImageCreateInfo info, uint64_t modifier) {
    const VkImageDrmFormatModifierListCreateInfoEXT list{S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT),
                                                         info.pNext, 1, &modifier};
    info.pNext = &list;
    info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    return createImage(gpu, dmaBuf, info);
}

VkImage createWithLayout(Gpu& gpu, VkImageCreateInfo info, const std::vector<VkSubresourceLayout>& planes,
                         uint64_t modifier) {
    const VkImageDrmFormatModifierExplicitCreateInfoEXT given{
        S_TYPE(IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT), info.pNext, modifier,
        static_cast<uint32_t>(planes.size()), planes.data()};
    info.pNext = &given;
    info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    return createImage(gpu, dmaBuf, info);
}

SentImage exportImage(Gpu& gpu, VkImage image, VkExternalMemoryHandleTypeFlagBits type, Placement placement) {
    const VkImageMemoryRequirementsInfo2 info{S_TYPE(IMAGE_MEMORY_REQUIREMENTS_INFO_2), nullptr, image};
    VkMemoryRequirements2 needs{S_TYPE(MEMORY_REQUIREMENTS_2)};
    vkGetImageMemoryRequirements2(gpu.device, &info, &needs);
    SentImage sent{.type = type,
                   .size = placement.isDedicated ? needs.memoryRequirements.size : 1 << 20,
                   .typeIndex = static_cast<uint32_t>(std::countr_zero(needs.memoryRequirements.memoryTypeBits))};
    VkDeviceMemory memory = allocate(gpu, {type, sent.size, sent.typeIndex, placement.isDedicated ? image : nullptr});
    bind(gpu, Form::plain, image, memory, placement.offset);
    sent.fd = exportMemory(gpu, memory, type);
    return sent;
}

SentImage exportWithModifier(Gpu& gpu, const VkImageCreateInfo& info, Placement placement, uint64_t modifier) {
    VkImage image = createWithModifier(gpu, info, modifier);
    SentImage sent = exportImage(gpu, image, dmaBuf, placement);
    sent.modifier = modifier;
    for (const auto& offered : modifiersOf(gpu, info.format)) {
        if (offered.drmFormatModifier == modifier) sent.planes.resize(offered.drmFormatModifierPlaneCount);
    }
    VkImageSubresource subresource{VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT};
    for (VkSubresourceLayout& plane : sent.planes) {
        vkGetImageSubresourceLayout(gpu.device, image, &subresource, &plane);
        plane = {.offset = plane.offset, .rowPitch = plane.rowPitch};
        subresource.aspectMask <<= 1;
    }
    return sent;
}

VkDeviceMemory importWithoutImage(Gpu& gpu, const SentImage& sent) {
    return importMemory(gpu, sent.fd, {0, sent.size, sent.typeIndex}, sent.type);
}

VkDeviceMemory importImage(Gpu& gpu, const SentImage& sent, VkImage image, Placement placement) {
    VkDeviceMemory memory =
        importMemory(gpu, sent.fd, {0, sent.size, sent.typeIndex, placement.isDedicated ? image : nullptr}, sent.type);
    if (memory != VK_NULL_HANDLE) bind(gpu, Form::withInfo, image, memory, placement.offset);
    return memory;
}

void importAsSent(Gpu& gpu, const SentImage& sent, const VkImageCreateInfo& info, Placement placement) {
    importImage(gpu, sent, createWithLayout(gpu, info, sent.planes, sent.modifier), placement);
}

VkImageCreateInfo imageOf(VkFormat format, uint32_t width, uint32_t height) {
    VkImageCreateInfo info = imageInfo(width);
    info.format = format;
    info.extent.height = height;
    return info;
}
