#include "facts/driver/image_questions.h"

#include "base/bits.h"
#include "base/lists.h"
#include "facts/driver/chains.h"
#include "facts/driver/memory_types.h"

namespace vkfd::query {
namespace {

void tighten(Known<VkImageFormatProperties>& limits, const VkImageFormatProperties& other) {
    if (!limits) limits = other;
    VkExtent3D& extent = limits->maxExtent;
    extent.width = std::min(extent.width, other.maxExtent.width);
    extent.height = std::min(extent.height, other.maxExtent.height);
    extent.depth = std::min(extent.depth, other.maxExtent.depth);
    limits->maxMipLevels = std::min(limits->maxMipLevels, other.maxMipLevels);
    limits->maxArrayLayers = std::min(limits->maxArrayLayers, other.maxArrayLayers);
    limits->sampleCounts &= other.sampleCounts;
}

}  // namespace

ImageQuestions::ImageQuestions(const Device& device, const VkImageCreateInfo& info)
    : device_(device),
      info_(info),
      isChainWhole_(forwardChain(chain_, info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2)) {
    if (const auto* external = findInChain<VkExternalMemoryImageCreateInfo>(info.pNext)) types_ = external->handleTypes;
}

/// An image with another tiling is visited once, with no modifier.
void ImageQuestions::forEachModifier(const auto& visit) const {
    if (info_.tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) {
        visit(std::nullopt);
    } else if (const auto* one = findInChain<VkImageDrmFormatModifierExplicitCreateInfoEXT>(info_.pNext)) {
        visit(one->drmFormatModifier);
    } else if (const auto* list = findInChain<VkImageDrmFormatModifierListCreateInfoEXT>(info_.pNext)) {
        for (const uint64_t modifier : elements(list->pDrmFormatModifiers, list->drmFormatModifierCount))
            visit(modifier);
    }
}

Known<Support> ImageQuestions::support(VkExternalMemoryHandleTypeFlagBits type) {
    const Known<bool> mayAsk = mayAskAbout(device_, type);
    if (mayAsk != true) return mayAsk ? Known<Support>(Support()) : unknown;
    Known<Support> best;
    forEachModifier([&](std::optional<uint64_t> modifier) { keepBest(best, supportWith(type, modifier)); });
    return best;
}

Known<Support> ImageQuestions::supportWith(VkExternalMemoryHandleTypeFlagBits type, std::optional<uint64_t> modifier) {
    const Known<Answer> external = answerTo({type, modifier});
    if (!external || external->isSupported) return partOf(external, &Answer::support);
    // An image that the driver refuses even without external memory says nothing about the handle type.
    const bool isSupportedPlain = partOf(answerTo({{}, modifier}), &Answer::isSupported) == true;
    return isSupportedPlain ? Known<Support>(Support()) : unknown;
}

Known<bool> ImageQuestions::allowsModifier(uint64_t modifier) {
    if (info_.tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) return unknown;
    // A driver may offer a modifier only for sharing.
    const bool isAllowedShared = anyOf(bits<VkExternalMemoryHandleTypeFlagBits>(types_), [&](auto type) {
        return partOf(answerTo({type, modifier}), &Answer::isSupported) == true;
    });
    return isAllowedShared ? Known<bool>(true) : partOf(answerTo({{}, modifier}), &Answer::isSupported);
}

Known<VkImageFormatProperties> ImageQuestions::limits() {
    Known<VkImageFormatProperties> tightest;
    const auto heed = [&](VkExternalMemoryHandleTypeFlagBits type) {
        forEachModifier([&](std::optional<uint64_t> modifier) {
            const Known<Answer> answer = answerTo({type, modifier});
            if (answer && answer->isSupported) tighten(tightest, answer->limits);
        });
    };
    if (types_ == 0) heed({});
    for (const auto type : bits<VkExternalMemoryHandleTypeFlagBits>(types_)) heed(type);
    return tightest;
}

Known<ImageQuestions::Answer> ImageQuestions::answerTo(const Question& question) {
    for (const auto& [asked, answer] : answers_) {
        if (asked == question) return answer;
    }
    return answers_.emplace_back(question, askDriver(question)).second;
}

Known<ImageQuestions::Answer> ImageQuestions::askDriver(const Question& question) const {
    const auto& [type, modifier] = question;
    const Instance& instance = device_.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceImageFormatProperties2,
                                       "VK_KHR_external_memory_capabilities",
                                       instance.next.vkGetPhysicalDeviceImageFormatProperties2KHR);
    if (ask == nullptr || !isChainWhole_ || (type != 0 && mayAskAbout(device_, type) != true)) return unknown;
    if (modifier && !device_.api.enables("VK_EXT_image_drm_format_modifier")) return unknown;

    const bool isConcurrent = info_.sharingMode == VK_SHARING_MODE_CONCURRENT;
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT withModifier{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT,
        chain_.head(),
        modifier.value_or(0),
        info_.sharingMode,
        isConcurrent ? info_.queueFamilyIndexCount : 0,
        isConcurrent ? info_.pQueueFamilyIndices : nullptr};
    const VkPhysicalDeviceExternalImageFormatInfo external{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                                                           modifier ? &withModifier : chain_.head(), type};
    const VkPhysicalDeviceImageFormatInfo2 image{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
                                                 type != 0 ? &external : external.pNext,
                                                 info_.format,
                                                 info_.imageType,
                                                 info_.tiling,
                                                 info_.usage,
                                                 info_.flags};
    auto externalAnswer = blank<VkExternalImageFormatProperties>(VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    auto answer = blank<VkImageFormatProperties2>(VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2);
    if (type != 0) answer.pNext = &externalAnswer;

    const VkResult result = ask(device_.physical.handle, &image, &answer);
    if (result == VK_SUCCESS)
        return Answer{true, toSupport(externalAnswer.externalMemoryProperties), answer.imageFormatProperties};
    return result == VK_ERROR_FORMAT_NOT_SUPPORTED ? Known<Answer>(Answer()) : unknown;
}

}  // namespace vkfd::query
