#include "entry/lifecycle.h"

#include <vulkan/vk_layer.h>

#include "entry/process.h"
#include "entry/tracer.h"
#include "generated/hooks.h"
#include "hooks/catch_up.h"
#include "model/call.h"
#include "model/directory.h"

namespace vkfd::lifecycle {
namespace {

/// Takes this layer's link out of the loader's list. The loader means that list to be changed.
template <class LayerCreateInfo>
auto takeLink(const void* pNext, VkStructureType sType) -> decltype(LayerCreateInfo().u.pLayerInfo) {
    // The loader puts its own structs first, so the program's chain, of whatever length, is never walked.
    for (const auto* link = static_cast<const VkBaseInStructure*>(pNext); link != nullptr; link = link->pNext) {
        auto* info = reinterpret_cast<LayerCreateInfo*>(const_cast<VkBaseInStructure*>(link));
        if (link->sType != sType || info->function != VK_LAYER_LINK_INFO || info->u.pLayerInfo == nullptr) continue;
        return std::exchange(info->u.pLayerInfo, info->u.pLayerInfo->pNext);
    }
    return nullptr;
}

/// False if the layer ran out of memory.
bool attempt(const auto& work) {
    const int error = errno;
    try {
        work();
    } catch (const std::bad_alloc&) {
        return false;
    }
    errno = error;
    return true;
}

}  // namespace

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator, VkInstance* created) {
    const auto* link = takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    if (link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

    std::unique_ptr<Instance> instance;
    const bool isMade = attempt([&] {
        instance = std::make_unique<Instance>(*info);
        prepareProcess(instance->reporter->settings());
        beginTrace(instance->reporter);
    });
    if (!isMade) return VK_ERROR_OUT_OF_HOST_MEMORY;
    instance->nextGetProcAddr = link->pfnNextGetInstanceProcAddr;
    instance->nextGetPhysicalDeviceProcAddr = link->pfnNextGetPhysicalDeviceProcAddr;

    const auto create =
        reinterpret_cast<PFN_vkCreateInstance>(instance->nextGetProcAddr(VK_NULL_HANDLE, "vkCreateInstance"));
    const VkResult result = create(info, allocator, created);
    if (result != VK_SUCCESS) return result;

    // It must be now: some loaders answer later look-ups with the top of the chain.
    instance->handle = *created;
    instance->next = loadDispatch(instance->nextGetProcAddr, *created);
    if (!attempt([&] { directory::add(*instance); })) {
        instance->next.vkDestroyInstance(*created, allocator);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    static_cast<void>(instance.release());  // The directory has it now.
    return result;
}

void destroyInstance(VkInstance handle, const VkAllocationCallbacks* allocator) {
    const std::unique_ptr<Instance> instance(directory::findInstance(handle));
    if (instance == nullptr) return;
    instance->reporter->beginDestroyingInstance();
    Call call("vkDestroyInstance", handle);
    const hooks::CatchUp catchUp(call);
    instance->reporter->endDestroyingInstance();
    directory::remove(*instance);
    call.guard(instanceEnded);
    instance->next.vkDestroyInstance(handle, allocator);
}

VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info, const VkAllocationCallbacks* allocator,
                      VkDevice* created) {
    Instance* instance = directory::findInstance(physical);
    const auto* link = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    if (instance == nullptr || link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

    std::unique_ptr<Device> device;
    if (!attempt([&] { device = std::make_unique<Device>(*instance, physical, *info); }))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    device->nextGetProcAddr = link->pfnNextGetDeviceProcAddr;

    const VkResult result = instance->next.vkCreateDevice(physical, info, allocator, created);
    if (result != VK_SUCCESS) return result;

    device->handle = *created;
    device->next = loadDispatch(device->nextGetProcAddr, *created);
    if (!attempt([&] { directory::add(*device); })) {
        device->next.vkDestroyDevice(*created, allocator);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    static_cast<void>(device.release());  // The directory has it now.
    Call call("vkCreateDevice", *created);
    const hooks::CatchUp catchUp(call);
    call.guard([&] {
        call.note<const VkDeviceCreateInfo*>() = info;
        hooks::deviceBegins(call);
    });
    return result;
}

void destroyDevice(VkDevice handle, const VkAllocationCallbacks* allocator) {
    Call call("vkDestroyDevice", handle);
    const hooks::CatchUp catchUp(call);
    const std::unique_ptr<Device> device(call.findDevice());
    if (device == nullptr) return;
    call.guard([&] { hooks::deviceEnds(call); });
    directory::remove(*device);
    device->next.vkDestroyDevice(handle, allocator);
}

}  // namespace vkfd::lifecycle
