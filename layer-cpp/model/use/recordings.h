#pragma once

#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/use/step.h"

namespace vkfd::usage {

/// The steps in each command buffer. A reset needs no hook: nothing can be submitted after one without a beginning.
class Recordings {
  public:
    void allocate(uint64_t pool, uint64_t commandBuffer) { buffersOfPool_[pool].insert(commandBuffer); }
    void free(uint64_t pool, uint64_t commandBuffer);
    void destroyPool(uint64_t pool);

    /// The room is kept, so recording the same again allocates nothing.
    void begin(uint64_t commandBuffer);
    void add(const Step& step) { steps_[step.commandBuffer].push_back(step); }
    /// A copy will do: recording the secondary again makes the primary invalid.
    void execute(uint64_t primary, uint64_t secondary);

    std::span<const Step> stepsOf(uint64_t commandBuffer) const;

  private:
    std::unordered_map<uint64_t, std::unordered_set<uint64_t>> buffersOfPool_;
    /// Only for those that have had a step.
    std::unordered_map<uint64_t, std::vector<Step>> steps_;
};

}  // namespace vkfd::usage
