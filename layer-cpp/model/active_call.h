#pragma once

#include <pthread.h>

#include <string_view>
#include <vector>

#include "base/known.h"
#include "base/object.h"

namespace vkfd {

namespace events {
struct ConcurrentUse {
    Object object;
    std::string_view otherCall;
    bool isExclusive;
    bool otherIsExclusive;
};
}  // namespace events

class ActiveCall;
struct Device;
struct DeviceState;

/// The calls on one device that name a semaphore or fence and have not yet returned. Used under the device's lock.
class ActiveCalls {
  public:
    /// Lets the layer ask the driver about an object, which no other thread may then reset or destroy.
    /// Fails if another thread is in a call on it; until `unpin`, such a call waits before it starts.
    bool pin(Object object);
    void unpin(Object object);

  private:
    friend class ActiveCall;

    void dropWhatOtherThreadsLeftAtFork();
    bool isPinned(ObjectSource objects) const;

    ActiveCall* newest_ = nullptr;
    unsigned exclusiveCount_ = 0;
    std::vector<Object> pinned_;
    unsigned forkDepth_ = 0;
};

/// Lists a call as active while it lives. It looks at the call's objects only if an exclusive call or a pin is there.
class ActiveCall {
  public:
    ActiveCall(Device* device, const char* name, ObjectSource objects, bool hasExclusiveObject);
    ActiveCall(const ActiveCall&) = delete;
    ActiveCall& operator=(const ActiveCall&) = delete;
    ~ActiveCall();

    /// As it was when this call began.
    const Known<events::ConcurrentUse>& conflict() const { return conflict_; }

  private:
    friend class ActiveCalls;

    bool isInAnotherThread() const { return pthread_equal(thread_, pthread_self()) == 0; }
    Known<events::ConcurrentUse> findConflict(DeviceState& state) const;

    Device* device_;
    const char* name_;
    ObjectSource objects_;
    bool hasExclusiveObject_;
    pthread_t thread_ = pthread_self();
    ActiveCall* older_ = nullptr;
    Known<events::ConcurrentUse> conflict_;
};

}  // namespace vkfd
