#include "report/callback.h"

#include <cxxabi.h>

#include "base/chain.h"

namespace vkfd {
namespace {

bool invokeCallback(const VkDebugUtilsMessengerCreateInfoEXT& info, const Finding& finding, const std::string& text) {
    const auto severity = finding.severity == Severity::error ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
                                                              : VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    const auto type = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
    if ((info.messageSeverity & severity) == 0 || (info.messageType & type) == 0 || info.pfnUserCallback == nullptr)
        return false;

    std::vector<VkDebugUtilsObjectNameInfoEXT> objects;
    objects.reserve(finding.objects.size());
    for (const auto& [named, name] : finding.objects) {
        objects.push_back({VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, named.type, named.id,
                           name.empty() ? nullptr : name.c_str()});
    }
    auto data = blank<VkDebugUtilsMessengerCallbackDataEXT>(VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT);
    data.pMessageIdName = finding.message->id;
    data.messageIdNumber = static_cast<int32_t>(finding.message->number);
    data.pMessage = text.c_str();
    data.objectCount = static_cast<uint32_t>(objects.size());
    data.pObjects = objects.data();
    return info.pfnUserCallback(severity, type, &data, info.pUserData) != VK_FALSE;
}

bool invokeCallback(const VkDebugReportCallbackCreateInfoEXT& info, const Finding& finding, const std::string& text) {
    const Message& message = *finding.message;
    const auto flag =
        finding.severity == Severity::error ? VK_DEBUG_REPORT_ERROR_BIT_EXT : VK_DEBUG_REPORT_WARNING_BIT_EXT;
    if ((info.flags & flag) == 0 || info.pfnCallback == nullptr) return false;

    const Object first = finding.objects.empty() ? Object() : finding.objects.front().object;
    // The two enums agree on the object types of Vulkan 1.0.
    const auto type =
        static_cast<VkDebugReportObjectTypeEXT>(first.type <= VK_OBJECT_TYPE_COMMAND_POOL ? first.type : 0);
    // This callback has no parameter for the id.
    const std::string withId = "[ " + std::string(message.id) + " ] " + text;
    return info.pfnCallback(flag, type, first.id, 0, static_cast<int32_t>(message.number), "vkfd", withId.c_str(),
                            info.pUserData) != VK_FALSE;
}

}  // namespace

bool Callback::invoke(const Finding& finding, const std::string& text) const {
    try {
        return std::visit([&](const auto& given) { return invokeCallback(given, finding, text); }, info);
    } catch (const abi::__forced_unwind&) {
        throw;
    } catch (...) {
        // The exception cannot cross the C interface. Whoever threw it did not want the call to go on.
        return true;
    }
}

}  // namespace vkfd
