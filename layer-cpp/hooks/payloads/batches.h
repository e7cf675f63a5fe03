#pragma once

#include <optional>

#include "base/chain.h"
#include "generated/names.h"
#include "model/device.h"

/// One view of the structs that give a queue semaphores to wait on and to signal.
namespace vkfd::hooks::payloads {

struct SemaphoreUse {
    bool isWait;
    uint64_t semaphore;
    std::optional<uint64_t> value;
    /// Where the batch names it.
    const char* list;
    uint32_t index;
};

/// A struct that the registry lacks may wait, signal, or change what the rest means. If the program has enabled
/// something newer than the registry, the struct is that one's, and what it can affect is already reckoned with.
inline bool hasUnexplainedStruct(const Device& device, const void* pNext) {
    if (pNext == nullptr) return false;
    return !allInChain(
        pNext, [&](VkStructureType sType) { return device.goesBeyondRegistry || names::ofStruct(sType) != nullptr; });
}

inline void eachInList(bool isWait, std::span<const VkSemaphore> semaphores, std::span<const uint64_t> values,
                       const auto& visit) {
    for (uint32_t index = 0; index < semaphores.size(); ++index) {
        const auto value = index < values.size() ? std::optional(values[index]) : std::nullopt;
        visit(SemaphoreUse{isWait, idOf(semaphores[index]), value, isWait ? "pWaitSemaphores" : "pSignalSemaphores",
                           index});
    }
}

/// The waits, then the signals. VkSubmitInfo and VkBindSparseInfo name theirs alike.
void eachSemaphore(const auto& batch, const auto& visit) {
    static constexpr VkTimelineSemaphoreSubmitInfo noValues{};
    const auto* chainedValues = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
    const VkTimelineSemaphoreSubmitInfo& values = chainedValues != nullptr ? *chainedValues : noValues;
    eachInList(true, elements(batch.pWaitSemaphores, batch.waitSemaphoreCount),
               elements(values.pWaitSemaphoreValues, values.waitSemaphoreValueCount), visit);
    eachInList(false, elements(batch.pSignalSemaphores, batch.signalSemaphoreCount),
               elements(values.pSignalSemaphoreValues, values.signalSemaphoreValueCount), visit);
}

void eachSemaphore(const VkSubmitInfo2& batch, const auto& visit) {
    for (uint32_t index = 0; const auto& wait : elements(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount))
        visit(SemaphoreUse{true, idOf(wait.semaphore), wait.value, "pWaitSemaphoreInfos", index++});
    for (uint32_t index = 0; const auto& signal : elements(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount))
        visit(SemaphoreUse{false, idOf(signal.semaphore), signal.value, "pSignalSemaphoreInfos", index++});
}

void eachSemaphore(const VkPresentInfoKHR& batch, const auto& visit) {
    eachInList(true, elements(batch.pWaitSemaphores, batch.waitSemaphoreCount), {}, visit);
}

}  // namespace vkfd::hooks::payloads
