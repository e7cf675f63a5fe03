#include "model/use/recordings.h"

namespace vkfd::usage {

void Recordings::free(uint64_t pool, uint64_t commandBuffer) {
    steps_.erase(commandBuffer);
    if (const auto found = buffersOfPool_.find(pool); found != buffersOfPool_.end()) found->second.erase(commandBuffer);
}

void Recordings::destroyPool(uint64_t pool) {
    const auto destroyed = buffersOfPool_.extract(pool);
    if (!destroyed) return;
    for (const uint64_t commandBuffer : destroyed.mapped()) steps_.erase(commandBuffer);
}

void Recordings::begin(uint64_t commandBuffer) {
    if (const auto found = steps_.find(commandBuffer); found != steps_.end()) found->second.clear();
}

void Recordings::execute(uint64_t primary, uint64_t secondary) {
    const std::span<const Step> added = stepsOf(secondary);
    if (added.empty() || primary == secondary) return;
    std::vector<Step>& steps = steps_[primary];
    steps.insert(steps.end(), added.begin(), added.end());
}

std::span<const Step> Recordings::stepsOf(uint64_t commandBuffer) const {
    const auto found = steps_.find(commandBuffer);
    return found != steps_.end() ? std::span(found->second) : std::span<const Step>();
}

}  // namespace vkfd::usage
