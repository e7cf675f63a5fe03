#pragma once

#include "model/call.h"

namespace vkfd::facts {

struct SupportFacts {
    Known<Support> answer;
    /// The answer is that of other resources than the one in question.
    bool isSurmise = false;

    bool isSurmised() const { return isSurmise; }
    Known<bool> importable() const { return partOf(answer, &Support::importable); }
    Known<bool> exportable() const { return partOf(answer, &Support::exportable); }
    Known<bool> dedicatedOnly() const { return partOf(answer, &Support::dedicatedOnly); }
    Known<uint32_t> compatibleTypes() const { return partOf(answer, &Support::compatibleTypes); }
    Known<uint32_t> exportFromImportedTypes() const { return partOf(answer, &Support::exportFromImportedTypes); }
};

SupportFacts semaphoreSupport(Call& call, VkExternalSemaphoreHandleTypeFlagBits type, VkSemaphoreType semaphoreType);
SupportFacts fenceSupport(Call& call, VkExternalFenceHandleTypeFlagBits type);
SupportFacts commonSupport(Call& call, VkExternalMemoryHandleTypeFlagBits type);

/// For a resource that is not known: the best that common ones get, or any that the program has made.
SupportFacts surmisedSupport(Call& call, VkExternalMemoryHandleTypeFlagBits type);

struct ImageLimitsFacts {
    Known<VkImageFormatProperties> limits;

    Known<uint32_t> maxWidth() const { return partOf(maxExtent(), &VkExtent3D::width); }
    Known<uint32_t> maxHeight() const { return partOf(maxExtent(), &VkExtent3D::height); }
    Known<uint32_t> maxDepth() const { return partOf(maxExtent(), &VkExtent3D::depth); }
    Known<uint32_t> maxMipLevels() const { return partOf(limits, &VkImageFormatProperties::maxMipLevels); }
    Known<uint32_t> maxArrayLayers() const { return partOf(limits, &VkImageFormatProperties::maxArrayLayers); }
    Known<uint32_t> sampleCounts() const { return partOf(limits, &VkImageFormatProperties::sampleCounts); }
    Known<VkExtent3D> maxExtent() const { return partOf(limits, &VkImageFormatProperties::maxExtent); }
};

struct PlannedBufferFacts {
    Call& call;
    const VkBufferCreateInfo& info;

    SupportFacts support(VkExternalMemoryHandleTypeFlagBits type) const;
};

struct PlannedImageFacts {
    Call& call;
    const VkImageCreateInfo& info;

    SupportFacts support(VkExternalMemoryHandleTypeFlagBits type) const;
    Known<bool> allowsModifier(uint64_t modifier) const;
    Known<bool> listsModifier(uint64_t modifier) const;
    Known<uint32_t> planeCount(uint64_t modifier) const;
    ImageLimitsFacts limits() const;
};

inline PlannedBufferFacts plannedBuffer(Call& call, const VkBufferCreateInfo& info) { return {call, info}; }
inline PlannedImageFacts plannedImage(Call& call, const VkImageCreateInfo& info) { return {call, info}; }

}  // namespace vkfd::facts
