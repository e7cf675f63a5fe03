// What the loader sees: version 2 of its layer interface, and the three look-up functions.
#include <vulkan/vk_layer.h>

#include "entry/intercepts.h"
#include "entry/lifecycle.h"
#include "model/directory.h"

namespace vkfd {
namespace {

/// A command that the next layer lacks is missing here too, even if the layer would intercept it.
PFN_vkVoidFunction choose(PFN_vkVoidFunction next, const char* name, const auto& isWanted) {
    const Intercept* intercept = next != nullptr ? findIntercept(name) : nullptr;
    return intercept != nullptr && isWanted(*intercept) ? intercept->function : next;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getDeviceProcAddr(VkDevice handle, const char* name) {
    const Device* device = directory::findDevice(handle);
    if (device == nullptr || name == nullptr) return nullptr;
    if (name == std::string_view("vkGetDeviceProcAddr")) return asVoidFunction(getDeviceProcAddr);
    if (name == std::string_view("vkDestroyDevice")) return asVoidFunction(lifecycle::destroyDevice);
    return choose(device->nextGetProcAddr(handle, name), name, [&](const Intercept& found) {
        return found.level == Level::device && (found.isForAnyDevice || device->follows(found.topics));
    });
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getPhysicalDeviceProcAddr(VkInstance handle, const char* name) {
    const Instance* instance = directory::findInstance(handle);
    if (instance == nullptr || instance->nextGetPhysicalDeviceProcAddr == nullptr || name == nullptr) return nullptr;
    return choose(instance->nextGetPhysicalDeviceProcAddr(handle, name), name,
                  [](const Intercept& found) { return found.level == Level::physicalDevice; });
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getInstanceProcAddr(VkInstance handle, const char* name) {
    if (name == nullptr) return nullptr;
    const std::pair<std::string_view, PFN_vkVoidFunction> own[] = {
        {"vkGetInstanceProcAddr", asVoidFunction(getInstanceProcAddr)},
        {"vk_layerGetPhysicalDeviceProcAddr", asVoidFunction(getPhysicalDeviceProcAddr)},
        {"vkGetDeviceProcAddr", asVoidFunction(getDeviceProcAddr)},
        {"vkCreateInstance", asVoidFunction(lifecycle::createInstance)},
        {"vkDestroyInstance", asVoidFunction(lifecycle::destroyInstance)},
        {"vkCreateDevice", asVoidFunction(lifecycle::createDevice)},
        {"vkDestroyDevice", asVoidFunction(lifecycle::destroyDevice)},
    };
    const std::string_view wanted = name;
    for (const auto& [ownName, function] : own) {
        if (wanted == ownName) return function;
    }
    const Instance* instance = directory::findInstance(handle);
    if (instance == nullptr) return nullptr;
    return choose(instance->nextGetProcAddr(handle, name), name, [](const Intercept&) { return true; });
}

}  // namespace
}  // namespace vkfd

extern "C" __attribute__((visibility("default"))) VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    if (pVersionStruct == nullptr || pVersionStruct->loaderLayerInterfaceVersion < 2)
        return VK_ERROR_INITIALIZATION_FAILED;
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = vkfd::getInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = vkfd::getDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = vkfd::getPhysicalDeviceProcAddr;
    return VK_SUCCESS;
}
