#include "facts/driver/capabilities.h"

#include "base/bits.h"
#include "facts/driver/chains.h"
#include "facts/driver/image_questions.h"
#include "facts/driver/memory_types.h"
#include "facts/driver/modifiers.h"

namespace vkfd::query {
namespace {

void surveyImages(Known<Support>& best, Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    auto image = blank<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    image.imageType = VK_IMAGE_TYPE_2D;
    for (const VkFormat format : {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM}) {
        const Modifiers* modifiers = listedModifiers(device, format);
        image.format = format;
        for (const VkImageUsageFlags usage :
             {VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_IMAGE_USAGE_TRANSFER_DST_BIT}) {
            image.usage = usage;
            for (const VkImageTiling tiling : {VK_IMAGE_TILING_OPTIMAL, VK_IMAGE_TILING_LINEAR}) {
                image.tiling = tiling;
                keepBest(best, ImageQuestions(device, image).support(type));
            }
            if (modifiers == nullptr) continue;
            image.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
            ImageQuestions questions(device, image);
            for (const auto& modifier : *modifiers)
                keepBest(best, questions.supportWith(type, modifier.drmFormatModifier));
        }
    }
}

}  // namespace

Known<Support> bufferSupport(const Device& device, const VkBufferCreateInfo& info,
                             VkExternalMemoryHandleTypeFlagBits type) {
    const Known<bool> mayAsk = mayAskAbout(device, type);
    if (mayAsk != true) return mayAsk ? Known<Support>(Support()) : unknown;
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

Known<Support> commonSupport(Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    Known<Support> best;
    auto buffer = blank<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    for (const VkBufferUsageFlags usage :
         {VK_BUFFER_USAGE_TRANSFER_SRC_BIT, VK_BUFFER_USAGE_TRANSFER_DST_BIT, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT}) {
        buffer.usage = usage;
        keepBest(best, bufferSupport(device, buffer, type));
    }
    if (mayAskAbout(device, type) == true) surveyImages(best, device, type);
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

}  // namespace vkfd::query
