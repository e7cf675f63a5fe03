#include "facts/support.h"

#include "facts/driver/capabilities.h"

namespace vkfd::facts {
namespace {

/// Both the rules and the record of a new resource want the answers; the driver is asked once.
struct PlannedSupport {
    const void* info = nullptr;
    SupportByType answers;
};

SupportFacts plannedSupport(Call& call, const void* info, uint32_t type, const auto& ask) {
    if (call.findDevice() == nullptr) return {};
    auto& planned = call.note<PlannedSupport>();
    if (std::exchange(planned.info, info) != info) planned.answers = {};
    if (!planned.answers.find(type)) planned.answers.add(type, ask());
    return {planned.answers.find(type)};
}

}  // namespace

SupportFacts semaphoreSupport(Call& call, VkExternalSemaphoreHandleTypeFlagBits type, VkSemaphoreType semaphoreType) {
    return {call.findDevice() != nullptr ? query::semaphoreSupport(call.device(), type, semaphoreType) : unknown};
}

SupportFacts fenceSupport(Call& call, VkExternalFenceHandleTypeFlagBits type) {
    return {call.findDevice() != nullptr ? query::fenceSupport(call.device(), type) : unknown};
}

SupportFacts commonSupport(Call& call, VkExternalMemoryHandleTypeFlagBits type) {
    Known<Support> support = call.ask([&](DeviceState& state) { return state.commonSupport.find(type); });
    if (!support && call.findDevice() != nullptr) {
        support = query::commonSupport(call.device(), type);
        call.device().state.with([&](DeviceState& state) { state.commonSupport.add(type, support); });
    }
    return {support};
}

SupportFacts PlannedBufferFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    return plannedSupport(call, &info, type, [&] { return query::bufferSupport(call.device(), info, type); });
}

SupportFacts PlannedImageFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    return plannedSupport(call, &info, type, [&] { return query::imageSupport(call.device(), info, type); });
}

Known<bool> PlannedImageFacts::allowsModifier(uint64_t modifier) const {
    const bool canAsk = call.findDevice() != nullptr && info.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    return canAsk ? query::allowsModifier(call.device(), info, modifier) : unknown;
}

Known<uint32_t> PlannedImageFacts::planeCount(uint64_t modifier) const {
    if (call.findDevice() == nullptr) return unknown;
    for (const VkDrmFormatModifierPropertiesEXT& offered : query::modifiersOf(call.device(), info.format)) {
        if (offered.drmFormatModifier == modifier) return offered.drmFormatModifierPlaneCount;
    }
    return unknown;
}

}  // namespace vkfd::facts
