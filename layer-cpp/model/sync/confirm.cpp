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

    /// Drops the questions that cannot be asked now, and says whether all are left.
    bool take(ActiveCalls& calls, std::vector<Question>& questions) {
        held_.reserve(held_.size() + questions.size());
        const auto failsToPin = [&](const Question& question) {
            if (!calls.pin(objectOf(question))) return true;
            held_.push_back(objectOf(question));
            return false;
        };
        return std::erase_if(questions, failsToPin) == 0;
    }

  private:
    Device& device_;
    std::vector<Object> held_;
};

/// Records it too.
Known<uint64_t> askCounter(Device& device, Id timeline) {
    const auto getValue = device.api.pick(VK_API_VERSION_1_2, device.next.vkGetSemaphoreCounterValue,
                                          "VK_KHR_timeline_semaphore", device.next.vkGetSemaphoreCounterValueKHR);
    uint64_t value = 0;
    if (getValue == nullptr || getValue(device.handle, handleOf<VkSemaphore>(timeline), &value) != VK_SUCCESS)
        return unknown;
    device.state.with([&](DeviceState& state) { state.sync.sawTimelineReach(timeline, value); });
    return value;
}

}  // namespace

bool hasSeenAllOperations(const Device* device) {
    return device != nullptr && !device->mayChangeSyncUnseen && !device->hasMissedCalls && !device->isLost;
}

Known<bool> askIfNotYet(Device& device, const Question& question) {
    if (!question.isFence) {
        const Known<uint64_t> value = askCounter(device, question.object);
        return value ? Known<bool>(*value < question.value) : unknown;
    }
    const VkResult status = device.next.vkGetFenceStatus(device.handle, handleOf<VkFence>(question.object));
    if (status == VK_SUCCESS)
        device.state.with([&](DeviceState& state) { state.sync.sawFenceSignaled(question.object); });
    return status >= VK_SUCCESS ? Known<bool>(status == VK_NOT_READY) : unknown;
}

bool confirmsUnfinished(Device* device, FunctionRef<Evidence(Tracker&)> gather) {
    if (device == nullptr || device->isLost || device->hasMissedCalls) return false;
    Pins pins(*device);
    const Evidence evidence = device->state.with([&](DeviceState& state) {
        Evidence gathered = gather(state.sync);
        pins.take(state.activeCalls, gathered.blockers);
        if (!pins.take(state.activeCalls, gathered.witnesses)) gathered.witnesses.clear();
        return gathered;
    });
    const auto notYet = [&](const Question& question) { return askIfNotYet(*device, question) == true; };
    return anyOf(evidence.blockers, notYet) || (!evidence.witnesses.empty() && allOf(evidence.witnesses, notYet));
}

std::vector<Question> askAboutProgress(Device& device) {
    Pins pins(device);
    std::vector<Question> questions = device.state.with([&](DeviceState& state) {
        std::vector<Question> open = state.sync.openQuestions();
        pins.take(state.activeCalls, open);
        return open;
    });
    std::erase_if(questions, [&](const Question& question) { return !askIfNotYet(device, question).has_value(); });
    return questions;
}

}  // namespace vkfd::sync
