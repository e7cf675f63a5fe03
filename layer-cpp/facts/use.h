#pragma once

#include "model/call.h"
#include "model/use/events.h"
#include "model/use/mark.h"

namespace vkfd::facts {

/// An unshared one is answered for without a lock.
class BarrierTargetFacts {
  public:
    BarrierTargetFacts(Call& call, Object resource) : call_(call), resource_(resource) {}

    bool isShared() const { return isConcurrent().has_value(); }
    Known<bool> isConcurrent() const { return usage::Mark::mayBeShared(resource_.id) ? lookUp() : unknown; }

  private:
    Known<bool> lookUp() const;

    Call& call_;
    Object resource_;
};

BarrierTargetFacts barrierTarget(Call& call, const auto& barrier) {
    if constexpr (requires { barrier.buffer; }) {
        return {call, object(VK_OBJECT_TYPE_BUFFER, barrier.buffer)};
    } else {
        return {call, object(VK_OBJECT_TYPE_IMAGE, barrier.image)};
    }
}

Known<bool> isQueueFamily(Call& call, uint32_t index);
Known<bool> enablesSynchronization2(Call& call);
Known<uint32_t> instanceMinorVersion(Call& call);

}  // namespace vkfd::facts
