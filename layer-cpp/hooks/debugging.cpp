// Callbacks and object names.
#include "hooks/common.h"

namespace vkfd::hooks::debugging {
namespace {

void setName(Call& call, Object object, const char* name) {
    call.update([&](DeviceState& state) {
        // The layer never hears of the end of other objects, so their names would pile up.
        if (object.type != VK_OBJECT_TYPE_DEVICE && state.isAlive(object) != true) return;
        if (name != nullptr && *name != '\0') {
            state.names[object] = name;
        } else {
            state.names.erase(object);
        }
    });
}

}  // namespace

void after(Call& call, const args::vkCreateDebugUtilsMessengerEXT& args) {
    if (!call.succeeded()) return;
    call.instance().reporter->addCallback(
        {object(VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, *args.pMessenger), *args.pCreateInfo});
}

void before(Call& call, const args::vkDestroyDebugUtilsMessengerEXT& args) {
    call.instance().reporter->removeCallback(object(VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, args.messenger));
}

void after(Call& call, const args::vkCreateDebugReportCallbackEXT& args) {
    if (!call.succeeded()) return;
    call.instance().reporter->addCallback(
        {object(VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, *args.pCallback), *args.pCreateInfo});
}

void before(Call& call, const args::vkDestroyDebugReportCallbackEXT& args) {
    call.instance().reporter->removeCallback(object(VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, args.callback));
}

void before(Call& call, const args::vkSetDebugUtilsObjectNameEXT& args) {
    setName(call, {args.pNameInfo->objectType, args.pNameInfo->objectHandle}, args.pNameInfo->pObjectName);
}

void before(Call& call, const args::vkDebugMarkerSetObjectNameEXT& args) {
    // The two enums agree on every type that the layer tracks.
    setName(call, {static_cast<VkObjectType>(args.pNameInfo->objectType), args.pNameInfo->object},
            args.pNameInfo->pObjectName);
}

}  // namespace vkfd::hooks::debugging
