#include "facts/use.h"

#include "model/use/state.h"

namespace vkfd::facts {

Known<bool> BarrierTargetFacts::lookUp() const {
    if (!call_.follows(Topic::use)) return unknown;
    return call_.ask([&](DeviceState& device) {
        const usage::Resource* found = usage::findShared(device, resource_);
        return found != nullptr ? Known<bool>(found->traits.isConcurrent) : unknown;
    });
}

Known<bool> isQueueFamily(Call& call, uint32_t index) {
    // Every device has this one, and most barriers name it.
    if (index == 0) return true;
    const uint32_t count = call.ask([](DeviceState& device) { return usage::stateOf(device).queueFamilyCount; });
    return count != 0 ? Known<bool>(index < count) : unknown;
}

Known<bool> enablesSynchronization2(Call& call) {
    return call.ask([](DeviceState& device) { return usage::stateOf(device).hasSynchronization2; });
}

Known<uint32_t> instanceMinorVersion(Call& call) {
    if (call.findInstance() == nullptr) return unknown;
    return VK_API_VERSION_MINOR(call.instance().api.version);
}

}  // namespace vkfd::facts
