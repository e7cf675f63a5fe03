#pragma once

#include <vulkan/vulkan_core.h>

#include "generated/settings.h"

namespace vkfd {

/// The environment overrides vk_layer_settings.txt, which overrides VK_EXT_layer_settings.
Settings loadSettings(const VkInstanceCreateInfo& info);

}  // namespace vkfd
