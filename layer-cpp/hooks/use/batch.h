#pragma once

// Walks over a batch of any kind. Each visitor gets a handle's id, a timeline value or 0, and the field's path.

#include "base/chain.h"
#include "base/object.h"
#include "checking/path.h"

namespace vkfd::hooks::use {

inline void eachSemaphore(std::span<const VkSemaphore> semaphores, std::span<const uint64_t> values, const Path& list,
                          const auto& visit) {
    for (size_t index = 0; index < semaphores.size(); ++index)
        visit(idOf(semaphores[index]), index < values.size() ? values[index] : 0, list.index(index));
}

inline void eachSemaphore(std::span<const VkSemaphoreSubmitInfo> infos, const Path& list, const auto& visit) {
    for (size_t index = 0; index < infos.size(); ++index)
        visit(idOf(infos[index].semaphore), infos[index].value, list.index(index));
}

inline VkTimelineSemaphoreSubmitInfo timelineValuesOf(const auto& batch) {
    const auto* values = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
    return values != nullptr ? *values : VkTimelineSemaphoreSubmitInfo{};
}

template <class Batch>
void eachWait(const Batch& batch, const auto& visit) {
    if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
        eachSemaphore(elements(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount), Path(), visit);
    } else {
        const VkTimelineSemaphoreSubmitInfo values = timelineValuesOf(batch);
        eachSemaphore(elements(batch.pWaitSemaphores, batch.waitSemaphoreCount),
                      elements(values.pWaitSemaphoreValues, values.waitSemaphoreValueCount), Path(), visit);
    }
}

template <class Batch>
void eachSignal(const Batch& batch, const Path& at, const auto& visit) {
    if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
        eachSemaphore(elements(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount),
                      at.member("pSignalSemaphoreInfos"), visit);
    } else {
        const VkTimelineSemaphoreSubmitInfo values = timelineValuesOf(batch);
        eachSemaphore(elements(batch.pSignalSemaphores, batch.signalSemaphoreCount),
                      elements(values.pSignalSemaphoreValues, values.signalSemaphoreValueCount),
                      at.member("pSignalSemaphores"), visit);
    }
}

/// These visitors get no value.
template <class Batch>
void eachCommandBuffer(const Batch& batch, const Path& at, const auto& visit) {
    size_t index = 0;
    if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
        for (const auto& info : elements(batch.pCommandBufferInfos, batch.commandBufferInfoCount))
            visit(idOf(info.commandBuffer), at.member("pCommandBufferInfos").index(index++));
    } else if constexpr (std::is_same_v<Batch, VkSubmitInfo>) {
        for (const VkCommandBuffer commands : elements(batch.pCommandBuffers, batch.commandBufferCount))
            visit(idOf(commands), at.member("pCommandBuffers").index(index++));
    }
}

}  // namespace vkfd::hooks::use
