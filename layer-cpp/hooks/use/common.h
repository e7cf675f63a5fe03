#pragma once

#include "hooks/common.h"
#include "model/use/state.h"

namespace vkfd::hooks::use {

inline void updateUse(Call& call, const auto& change) {
    call.update([&](DeviceState& device) { change(usage::stateOf(device)); });
}

/// Adds what the call does with a resource to its command buffer, if the resource is shared.
/// `stepFor` gives the step from the resource's traits. The caller holds the device's lock.
void addStep(const Call& call, DeviceState& device, VkCommandBuffer commands, Object resource, const auto& stepFor) {
    const usage::Resource* shared = usage::findShared(device, resource);
    if (shared == nullptr) return;
    usage::Step step = stepFor(shared->traits);
    if (step.action == usage::Action::none) return;
    step.resource = resource;
    step.command = call.name();
    step.commandBuffer = idOf(commands);
    usage::stateOf(device).recordings.add(step);
}

/// The same, but it takes the lock, and only for a resource that may be shared.
inline void record(Call& call, VkCommandBuffer commands, Object resource, const auto& stepFor) {
    if (!usage::Mark::mayBeShared(resource.id)) return;
    call.update([&](DeviceState& device) { addStep(call, device, commands, resource, stepFor); });
}

/// For a step that does not depend on the resource's traits.
inline auto plainStep(usage::Action action, VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL) {
    return [=](const usage::Traits&) { return usage::Step{.resource = {}, .action = action, .layout = layout}; };
}

}  // namespace vkfd::hooks::use
