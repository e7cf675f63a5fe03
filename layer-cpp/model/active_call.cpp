#include "model/active_call.h"

#include "model/device.h"
#include "os/process.h"

namespace vkfd {
namespace {

/// A driver may give several objects the same handle.
bool isOneObject(DeviceState& state, Object object) {
    return object.type == VK_OBJECT_TYPE_FENCE ? state.sync.fences.find(object.id) != nullptr
                                               : state.sync.semaphores.find(object.id) != nullptr;
}

}  // namespace

void ActiveCalls::dropWhatOtherThreadsLeftAtFork() {
    if (std::exchange(forkDepth_, forkDepth()) == forkDepth()) return;
    newest_ = nullptr;
    exclusiveCount_ = 0;
    pinned_.clear();
}

bool ActiveCalls::pin(Object object) {
    bool isInUse = false;
    for (const ActiveCall* active = newest_; active != nullptr; active = active->older_) {
        if (active->isInAnotherThread()) active->objects_([&](Object used, bool) { isInUse |= used == object; });
    }
    if (!isInUse) pinned_.push_back(object);
    return !isInUse;
}

void ActiveCalls::unpin(Object object) {
    const auto found = std::find(pinned_.begin(), pinned_.end(), object);
    if (found != pinned_.end()) pinned_.erase(found);
}

bool ActiveCalls::isPinned(ObjectSource objects) const {
    if (pinned_.empty()) return false;
    bool isFound = false;
    objects([&](Object used, bool) { isFound |= std::find(pinned_.begin(), pinned_.end(), used) != pinned_.end(); });
    return isFound;
}

Known<events::ConcurrentUse> ActiveCall::findConflict(DeviceState& state) const {
    Known<events::ConcurrentUse> conflict;
    for (const ActiveCall* other = older_; other != nullptr && !conflict; other = other->older_) {
        if (!other->isInAnotherThread() || !(hasExclusiveObject_ || other->hasExclusiveObject_)) continue;
        objects_([&](Object mine, bool isExclusive) {
            other->objects_([&](Object theirs, bool otherIsExclusive) {
                if (mine == theirs && isOneObject(state, mine))
                    conflict = {mine, other->name_, isExclusive, otherIsExclusive};
            });
        });
    }
    return conflict;
}

ActiveCall::ActiveCall(Device* device, const char* name, ObjectSource objects, bool hasExclusiveObject)
    : device_(device != nullptr && device->follows(Topic::sync) ? device : nullptr),
      name_(name),
      objects_(objects),
      hasExclusiveObject_(hasExclusiveObject) {
    if (device_ == nullptr) return;
    const auto tryToEnter = [&](DeviceState& state) {
        ActiveCalls& calls = state.activeCalls;
        calls.dropWhatOtherThreadsLeftAtFork();
        if (calls.isPinned(objects_)) return false;
        older_ = std::exchange(calls.newest_, this);
        calls.exclusiveCount_ += hasExclusiveObject_ ? 1 : 0;
        if (calls.exclusiveCount_ > 0) conflict_ = findConflict(state);
        return true;
    };
    // A pin lasts for one status query.
    while (!device_->state.with(tryToEnter)) yieldThread();
}

ActiveCall::~ActiveCall() {
    if (device_ == nullptr) return;
    device_->state.with([&](DeviceState& state) {
        ActiveCalls& calls = state.activeCalls;
        ActiveCall** link = &calls.newest_;
        while (*link != nullptr && *link != this) link = &(*link)->older_;
        if (*link == nullptr) return;
        *link = older_;
        calls.exclusiveCount_ -= hasExclusiveObject_ ? 1 : 0;
    });
}

}  // namespace vkfd
