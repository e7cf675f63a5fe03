#pragma once

#include "model/call.h"

namespace vkfd::facts {

struct SupportFacts {
    Known<Support> answer;

    Known<bool> importable() const { return partOf(answer, &Support::importable); }
    Known<bool> exportable() const { return partOf(answer, &Support::exportable); }
    Known<bool> dedicatedOnly() const { return partOf(answer, &Support::dedicatedOnly); }
    Known<uint32_t> compatibleTypes() const { return partOf(answer, &Support::compatibleTypes); }
    Known<uint32_t> exportFromImportedTypes() const { return partOf(answer, &Support::exportFromImportedTypes); }
};

SupportFacts semaphoreSupport(Call& call, VkExternalSemaphoreHandleTypeFlagBits type, VkSemaphoreType semaphoreType);
SupportFacts fenceSupport(Call& call, VkExternalFenceHandleTypeFlagBits type);
SupportFacts commonSupport(Call& call, VkExternalMemoryHandleTypeFlagBits type);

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
    Known<uint32_t> planeCount(uint64_t modifier) const;
};

inline PlannedBufferFacts plannedBuffer(Call& call, const VkBufferCreateInfo& info) { return {call, info}; }
inline PlannedImageFacts plannedImage(Call& call, const VkImageCreateInfo& info) { return {call, info}; }

}  // namespace vkfd::facts
