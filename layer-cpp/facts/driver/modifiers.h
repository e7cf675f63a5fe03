#pragma once

#include "model/device.h"

/// Nothing is known of modifiers on a device that has not enabled their extension.
namespace vkfd::query {

using Modifiers = std::vector<VkDrmFormatModifierPropertiesEXT>;

/// The driver is asked once for each format. The list lasts as long as the device; null if unknown.
const Modifiers* listedModifiers(Device& device, VkFormat format);

/// Unknown for a modifier that the format does not list.
Known<uint32_t> memoryPlaneCount(Device& device, VkFormat format, uint64_t modifier);

/// The image must be alive, and have the tiling for it.
Known<uint64_t> chosenModifier(const Device& device, VkImage image);

}  // namespace vkfd::query
