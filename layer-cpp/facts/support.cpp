#include "facts/support.h"

#include "facts/driver/capabilities.h"
#include "facts/driver/image_questions.h"
#include "facts/driver/memory_types.h"
#include "facts/driver/modifiers.h"

namespace vkfd::facts {
namespace {

// Both the rules and the record of a new resource want the answers; the driver is asked once.

struct BufferAnswers {
    const VkBufferCreateInfo* info = nullptr;
    SupportByType support;
};

query::ImageQuestions& questionsAbout(Call& call, const VkImageCreateInfo& info) {
    auto& questions = call.note<std::optional<query::ImageQuestions>>();
    if (!questions || &questions->info() != &info) return questions.emplace(call.device(), info);
    return *questions;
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

SupportFacts surmisedSupport(Call& call, VkExternalMemoryHandleTypeFlagBits type) {
    Known<Support> best = commonSupport(call, type).answer;
    if (!best) return {};
    keepBest(best,
             call.ask([&](DeviceState& state) { return state.features.get<DemonstratedSupport>().best.find(type); }));
    const bool holdsForAll = best && !best->isUsable() && query::hasExtensionFor(call.device(), type) == false;
    return {best, !holdsForAll};
}

SupportFacts PlannedBufferFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    if (call.findDevice() == nullptr) return {};
    auto& answers = call.note<BufferAnswers>();
    if (std::exchange(answers.info, &info) != &info) answers.support = {};
    if (!answers.support.find(type)) answers.support.add(type, query::bufferSupport(call.device(), info, type));
    return {answers.support.find(type)};
}

SupportFacts PlannedImageFacts::support(VkExternalMemoryHandleTypeFlagBits type) const {
    return {call.findDevice() != nullptr ? questionsAbout(call, info).support(type) : unknown};
}

Known<bool> PlannedImageFacts::allowsModifier(uint64_t modifier) const {
    return call.findDevice() != nullptr ? questionsAbout(call, info).allowsModifier(modifier) : unknown;
}

Known<bool> PlannedImageFacts::listsModifier(uint64_t modifier) const {
    if (call.findDevice() == nullptr || query::listedModifiers(call.device(), info.format) == nullptr) return unknown;
    return planeCount(modifier).has_value();
}

Known<uint32_t> PlannedImageFacts::planeCount(uint64_t modifier) const {
    return call.findDevice() != nullptr ? query::memoryPlaneCount(call.device(), info.format, modifier) : unknown;
}

ImageLimitsFacts PlannedImageFacts::limits() const {
    return {call.findDevice() != nullptr ? questionsAbout(call, info).limits() : unknown};
}

}  // namespace vkfd::facts
