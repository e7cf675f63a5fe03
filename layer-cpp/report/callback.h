#pragma once

#include <variant>

#include "report/finding.h"

namespace vkfd {

/// A callback of VK_EXT_debug_utils or VK_EXT_debug_report.
struct Callback {
    /// Null for one that is chained to VkInstanceCreateInfo.
    Object handle;
    std::variant<VkDebugUtilsMessengerCreateInfoEXT, VkDebugReportCallbackCreateInfoEXT> info;

    /// Calls it directly, as the loader may hold the lock that its own way takes. True if it asks to skip the call.
    bool invoke(const Finding& finding, const std::string& text) const;
};

}  // namespace vkfd
