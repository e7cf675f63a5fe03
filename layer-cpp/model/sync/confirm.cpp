#include "model/sync/confirm.h"

#include "base/lists.h"

namespace vkfd::sync {
namespace {

Object objectOf(const Question& question) {
    return {question.isFence ? VK_OBJECT_TYPE_FENCE : VK_OBJECT_TYPE_SEMAPHORE, question.object};
}

/// Keeps other threads off the objects while the driver is asked about them.
class Pins {
  public:
    explicit Pins(Device& device) : device_(device) {}
    Pins(const Pins&) = delete;
    Pins& operator=(const Pins&) = delete;

    ~Pins() {
        if (held_.empty()) return;
        device_.state.with([&](DeviceState& state) {
            for (const Object object : held_) state.activeCalls.unpin(object);
        });
    }

    /// Drops the questions that cannot be asked now.
    void take(ActiveCalls& calls, Evidence& evidence) {
        held_.reserve(evidence.blockers.size() + evidence.witnesses.size());
        const auto failsToPin = [&](const Question& question) {
            if (!calls.pin(objectOf(question))) return true;
            held_.push_back(objectOf(question));
            return false;
        };
        std::erase_if(evidence.blockers, failsToPin);
        if (anyOf(evidence.witnesses, failsToPin)) evidence.witnesses.clear();
    }

  private:
    Device& device_;
    std::vector<Object> held_;
};

bool isNotYet(Device& device, const Question& question) {
    if (question.isFence)
        return device.next.vkGetFenceStatus(device.handle, handleOf<VkFence>(question.object)) == VK_NOT_READY;

    const auto getValue = device.api.pick(VK_API_VERSION_1_2, device.next.vkGetSemaphoreCounterValue,
                                          "VK_KHR_timeline_semaphore", device.next.vkGetSemaphoreCounterValueKHR);
    uint64_t value = 0;
    if (getValue == nullptr || getValue(device.handle, handleOf<VkSemaphore>(question.object), &value) != VK_SUCCESS)
        return false;
    device.state.with([&](DeviceState& state) { state.sync.sawTimelineReach(question.object, value); });
    return value < question.value;
}

}  // namespace

bool confirmsUnfinished(Device* device, FunctionRef<Evidence(Tracker&)> gather) {
    if (device == nullptr || device->isLost || device->hasMissedCalls) return false;
    Pins pins(*device);
    const Evidence evidence = device->state.with([&](DeviceState& state) {
        Evidence gathered = gather(state.sync);
        pins.take(state.activeCalls, gathered);
        return gathered;
    });
    const auto notYet = [&](const Question& question) { return isNotYet(*device, question); };
    return anyOf(evidence.blockers, notYet) || (!evidence.witnesses.empty() && allOf(evidence.witnesses, notYet));
}

}  // namespace vkfd::sync
