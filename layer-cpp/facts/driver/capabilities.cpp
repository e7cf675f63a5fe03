#include "facts/driver/capabilities.h"

#include "base/bits.h"
#include "base/chain_copy.h"
#include "base/lists.h"

namespace vkfd::query {
namespace {

/// False if the driver lacks the type's extension, so that no query is needed or allowed.
Known<bool> offersMemoryType(const Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    const auto offers = [&](const char* name) {
        return device.api.enables(name) || device.physical.supportsExtension(name);
    };
    if (!isOneBit(type)) return unknown;
    if (type <= VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D12_RESOURCE_BIT) return true;
    if (type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT) return offers("VK_EXT_external_memory_dma_buf");
    return unknown;
}

bool forwardChain(ChainCopy& copy, const void* pNext, VkStructureType query) {
    for (const VkBaseInStructure& link : Chain(pNext)) {
        if (!isLeftOutOfQueries(link.sType) && !(extends(link.sType, query) && copy.append(link) != nullptr))
            return false;
    }
    return !Chain::isEndless(pNext);
}

Support toSupport(const VkExternalMemoryProperties& properties) {
    const VkExternalMemoryFeatureFlags features = properties.externalMemoryFeatures;
    return {has(features, VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT),
            has(features, VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT),
            has(features, VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT), properties.compatibleHandleTypes,
            properties.exportFromImportedHandleTypes};
}

/// Keeps whatever either allows.
void mergeBest(Known<Support>& best, const Known<Support>& other) {
    if (!best || !other) {
        if (other) best = other;
        return;
    }
    const auto isUsable = [](const Support& support) { return support.importable || support.exportable; };
    if (isUsable(*other)) best->dedicatedOnly = other->dedicatedOnly && (best->dedicatedOnly || !isUsable(*best));
    best->importable |= other->importable;
    best->exportable |= other->exportable;
    best->compatibleTypes |= other->compatibleTypes;
    best->exportFromImportedTypes |= other->exportFromImportedTypes;
}

struct ImageAnswer {
    bool isSupported;
    Support support;
};

/// A `type` of 0 asks about the image without external memory.
Known<ImageAnswer> askAboutImage(const Device& device, const VkImageCreateInfo& info,
                                 VkExternalMemoryHandleTypeFlagBits type, std::optional<uint64_t> modifier) {
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceImageFormatProperties2,
                                       "VK_KHR_external_memory_capabilities",
                                       instance.next.vkGetPhysicalDeviceImageFormatProperties2KHR);
    ChainCopy chain;
    if (ask == nullptr || !forwardChain(chain, info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2))
        return unknown;
    if (modifier && !device.api.enables("VK_EXT_image_drm_format_modifier")) return unknown;

    const bool isConcurrent = info.sharingMode == VK_SHARING_MODE_CONCURRENT;
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT withModifier{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT,
        chain.head(),
        modifier.value_or(0),
        info.sharingMode,
        isConcurrent ? info.queueFamilyIndexCount : 0,
        isConcurrent ? info.pQueueFamilyIndices : nullptr};
    const VkPhysicalDeviceExternalImageFormatInfo external{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                                                           modifier ? &withModifier : chain.head(), type};
    const VkPhysicalDeviceImageFormatInfo2 question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
                                                    type != 0 ? &external : external.pNext,
                                                    info.format,
                                                    info.imageType,
                                                    info.tiling,
                                                    info.usage,
                                                    info.flags};
    auto externalAnswer = blank<VkExternalImageFormatProperties>(VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    auto answer = blank<VkImageFormatProperties2>(VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2);
    if (type != 0) answer.pNext = &externalAnswer;

    const VkResult result = ask(device.physical.handle, &question, &answer);
    if (result == VK_SUCCESS) return ImageAnswer{true, toSupport(externalAnswer.externalMemoryProperties)};
    return result == VK_ERROR_FORMAT_NOT_SUPPORTED ? Known<ImageAnswer>({false, {}}) : unknown;
}

/// An image that the driver refuses even without external memory says nothing about the handle type.
Known<Support> supportWith(const Device& device, const VkImageCreateInfo& info, VkExternalMemoryHandleTypeFlagBits type,
                           std::optional<uint64_t> modifier) {
    const Known<ImageAnswer> external = askAboutImage(device, info, type, modifier);
    if (!external || external->isSupported) return partOf(external, &ImageAnswer::support);
    const Known<ImageAnswer> plain = askAboutImage(device, info, {}, modifier);
    return plain && plain->isSupported ? Known<Support>(Support()) : unknown;
}

std::span<const uint64_t> modifiersIn(const VkImageCreateInfo& info) {
    if (const auto* one = findInChain<VkImageDrmFormatModifierExplicitCreateInfoEXT>(info.pNext))
        return {&one->drmFormatModifier, 1};
    const auto* list = findInChain<VkImageDrmFormatModifierListCreateInfoEXT>(info.pNext);
    return list != nullptr ? elements(list->pDrmFormatModifiers, list->drmFormatModifierCount)
                           : std::span<const uint64_t>();
}

void surveyImages(Known<Support>& best, const Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    auto image = blank<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    image.imageType = VK_IMAGE_TYPE_2D;
    for (const VkFormat format : {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM}) {
        const auto modifiers = modifiersOf(device, format);
        image.format = format;
        for (const VkImageUsageFlags usage :
             {VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_IMAGE_USAGE_TRANSFER_DST_BIT}) {
            image.usage = usage;
            for (const VkImageTiling tiling : {VK_IMAGE_TILING_OPTIMAL, VK_IMAGE_TILING_LINEAR}) {
                image.tiling = tiling;
                mergeBest(best, supportWith(device, image, type, std::nullopt));
            }
            image.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
            for (const auto& modifier : modifiers)
                mergeBest(best, supportWith(device, image, type, modifier.drmFormatModifier));
        }
    }
}

}  // namespace

bool isLeftOutOfQueries(VkStructureType sType) {
    constexpr VkStructureType leftOut[] = {
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT,
        VK_STRUCTURE_TYPE_BUFFER_OPAQUE_CAPTURE_ADDRESS_CREATE_INFO,
    };
    return contains(leftOut, sType);
}

Known<Support> bufferSupport(const Device& device, const VkBufferCreateInfo& info,
                             VkExternalMemoryHandleTypeFlagBits type) {
    const Known<bool> isOffered = offersMemoryType(device, type);
    if (isOffered != true) return isOffered ? Known<Support>(Support()) : unknown;
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceExternalBufferProperties,
                                       "VK_KHR_external_memory_capabilities",
                                       instance.next.vkGetPhysicalDeviceExternalBufferPropertiesKHR);
    ChainCopy chain;
    if (ask == nullptr || !forwardChain(chain, info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO))
        return unknown;

    const VkPhysicalDeviceExternalBufferInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
                                                      chain.head(), info.flags, info.usage, type};
    auto answer = blank<VkExternalBufferProperties>(VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES);
    ask(device.physical.handle, &question, &answer);
    return toSupport(answer.externalMemoryProperties);
}

Known<Support> imageSupport(const Device& device, const VkImageCreateInfo& info,
                            VkExternalMemoryHandleTypeFlagBits type) {
    const Known<bool> isOffered = offersMemoryType(device, type);
    if (isOffered != true) return isOffered ? Known<Support>(Support()) : unknown;
    if (info.tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) return supportWith(device, info, type, std::nullopt);
    // The driver will choose from a list, and may choose well.
    Known<Support> best;
    for (const uint64_t modifier : modifiersIn(info)) mergeBest(best, supportWith(device, info, type, modifier));
    return best;
}

Known<Support> commonSupport(const Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    Known<Support> best;
    auto buffer = blank<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    for (const VkBufferUsageFlags usage :
         {VK_BUFFER_USAGE_TRANSFER_SRC_BIT, VK_BUFFER_USAGE_TRANSFER_DST_BIT, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT}) {
        buffer.usage = usage;
        mergeBest(best, bufferSupport(device, buffer, type));
    }
    if (offersMemoryType(device, type) == true) surveyImages(best, device, type);
    return best;
}

Known<Support> semaphoreSupport(const Device& device, VkExternalSemaphoreHandleTypeFlagBits type,
                                VkSemaphoreType semaphoreType) {
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceExternalSemaphoreProperties,
                                       "VK_KHR_external_semaphore_capabilities",
                                       instance.next.vkGetPhysicalDeviceExternalSemaphorePropertiesKHR);
    if (ask == nullptr || !isOneBit(type) || type > VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT) return unknown;

    const VkSemaphoreTypeCreateInfo timeline{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                             VK_SEMAPHORE_TYPE_TIMELINE, 0};
    const VkPhysicalDeviceExternalSemaphoreInfo question{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
        semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE ? &timeline : nullptr, type};
    auto answer = blank<VkExternalSemaphoreProperties>(VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES);
    ask(device.physical.handle, &question, &answer);
    return Support{has(answer.externalSemaphoreFeatures, VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT),
                   has(answer.externalSemaphoreFeatures, VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT), false,
                   answer.compatibleHandleTypes, answer.exportFromImportedHandleTypes};
}

Known<Support> fenceSupport(const Device& device, VkExternalFenceHandleTypeFlagBits type) {
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceExternalFenceProperties,
                                       "VK_KHR_external_fence_capabilities",
                                       instance.next.vkGetPhysicalDeviceExternalFencePropertiesKHR);
    if (ask == nullptr || !isOneBit(type) || type > VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT) return unknown;

    const VkPhysicalDeviceExternalFenceInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO, nullptr,
                                                     type};
    auto answer = blank<VkExternalFenceProperties>(VK_STRUCTURE_TYPE_EXTERNAL_FENCE_PROPERTIES);
    ask(device.physical.handle, &question, &answer);
    return Support{has(answer.externalFenceFeatures, VK_EXTERNAL_FENCE_FEATURE_IMPORTABLE_BIT),
                   has(answer.externalFenceFeatures, VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT), false,
                   answer.compatibleHandleTypes, answer.exportFromImportedHandleTypes};
}

Known<bool> allowsModifier(const Device& device, const VkImageCreateInfo& info, uint64_t modifier) {
    const Known<bool> isAllowed = partOf(askAboutImage(device, info, {}, modifier), &ImageAnswer::isSupported);
    const auto* external = findInChain<VkExternalMemoryImageCreateInfo>(info.pNext);
    if (isAllowed != false || external == nullptr) return isAllowed;
    // A driver may offer a modifier only for sharing.
    return anyOf(bits<VkExternalMemoryHandleTypeFlagBits>(external->handleTypes), [&](auto type) {
        return offersMemoryType(device, type) == true &&
               partOf(askAboutImage(device, info, type, modifier), &ImageAnswer::isSupported) != false;
    });
}

std::vector<VkDrmFormatModifierPropertiesEXT> modifiersOf(const Device& device, VkFormat format) {
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceFormatProperties2,
                                       "VK_KHR_get_physical_device_properties2",
                                       instance.next.vkGetPhysicalDeviceFormatProperties2KHR);
    if (ask == nullptr || !device.api.enables("VK_EXT_image_drm_format_modifier")) return {};

    auto list = blank<VkDrmFormatModifierPropertiesListEXT>(VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
    VkFormatProperties2 answer{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &list, {}};
    ask(device.physical.handle, format, &answer);
    std::vector<VkDrmFormatModifierPropertiesEXT> modifiers(list.drmFormatModifierCount);
    list.pDrmFormatModifierProperties = modifiers.data();
    if (!modifiers.empty()) ask(device.physical.handle, format, &answer);
    return modifiers;
}

}  // namespace vkfd::query
