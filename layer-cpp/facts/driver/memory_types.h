#pragma once

#include "model/device.h"

/// The handle types of external memory.
namespace vkfd::query {

/// Whether the driver has the extension that imports and exports this type.
Known<bool> hasExtensionFor(const Device& device, VkExternalMemoryHandleTypeFlagBits type);

/// False if the type is not in core Vulkan and the driver lacks its extension, so that no query is needed or allowed.
Known<bool> mayAskAbout(const Device& device, VkExternalMemoryHandleTypeFlagBits type);

Support toSupport(const VkExternalMemoryProperties& properties);

}  // namespace vkfd::query
