#pragma once

#include <memory>

#include "base/function_ref.h"
#include "model/device.h"

/// Finds the layer's state from a handle. Look-ups take no lock.
namespace vkfd::directory {

/// These throw if there is no memory, and then change nothing.
void add(Instance& instance);
void add(Device& device);

void remove(const Instance& instance);
void remove(const Device& device);

/// From an instance or a physical device.
Instance* findInstance(const void* dispatchable);

/// By the handle's value, so that a null or destroyed one is safe.
Device* findDevice(VkDevice handle);
Device* findDevice(VkQueue queue);
Device* findDevice(VkCommandBuffer commands);

/// No device can be destroyed meanwhile.
bool anyDevice(FunctionRef<bool(Device&)> test);

std::vector<std::shared_ptr<Reporter>> reporters();

/// For a finding that belongs to no instance.
std::shared_ptr<Reporter> anyReporter();

}  // namespace vkfd::directory
