#pragma once

#include "model/call.h"
#include "model/sync/events.h"

namespace vkfd::facts {

/// The payload that a semaphore or fence has in use.
class PayloadFacts {
  public:
    PayloadFacts(Call& call, Object object);

    Known<uint32_t> exportTypes() const { return partOf(payload_, &sync::Payload::exportTypes); }
    Known<bool> isAcquired() const {
        return payload_ ? Known<bool>(payload_->source == sync::Source::acquired) : unknown;
    }
    Known<bool> hasSignal() const { return hasSignal_; }

  protected:
    template <class Type>
    Known<Type> importedAs() const {
        return payload_ ? Known<Type>(static_cast<Type>(payload_->importType)) : unknown;
    }

    Call& call_;
    sync::Id id_;

  private:
    Known<sync::Payload> payload_;
    Known<bool> hasSignal_;
};

struct FenceFacts : PayloadFacts {
    using PayloadFacts::PayloadFacts;

    auto importType() const { return importedAs<VkExternalFenceHandleTypeFlagBits>(); }
    bool isProvenBusy() const;
};

struct SemaphoreFacts : PayloadFacts {
    using PayloadFacts::PayloadFacts;

    auto importType() const { return importedAs<VkExternalSemaphoreHandleTypeFlagBits>(); }
    Known<VkSemaphoreType> type() const;
    Known<uint32_t> flags() const;
    bool isProvenBusy() const;
    bool isProvenAwaited() const;
    Known<bool> dependsOnUnsubmittedSignal() const;
};

inline FenceFacts fence(Call& call, VkFence handle) { return {call, object(VK_OBJECT_TYPE_FENCE, handle)}; }
inline SemaphoreFacts semaphore(Call& call, VkSemaphore handle) {
    return {call, object(VK_OBJECT_TYPE_SEMAPHORE, handle)};
}

}  // namespace vkfd::facts
