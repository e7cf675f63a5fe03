#pragma once

#include <vulkan/vk_layer.h>

#include <memory>
#include <unordered_map>

#include "model/enabled_api.h"
#include "model/physical_device.h"
#include "os/sandbox.h"
#include "report/reporter.h"

namespace vkfd {

struct Instance {
    explicit Instance(const VkInstanceCreateInfo& info);

    const PhysicalDevice& physicalDevice(VkPhysicalDevice handle);

    /// First, as all else that is made here may need to know of a sandbox.
    const sandbox::Watch sandboxWatch;
    const EnabledApi api;
    const std::shared_ptr<Reporter> reporter;

    VkInstance handle = VK_NULL_HANDLE;
    PFN_vkGetInstanceProcAddr nextGetProcAddr = nullptr;
    PFN_GetPhysicalDeviceProcAddr nextGetPhysicalDeviceProcAddr = nullptr;
    InstanceDispatch next{};

  private:
    Guarded<std::unordered_map<VkPhysicalDevice, std::unique_ptr<const PhysicalDevice>>> physicalDevices_;
};

}  // namespace vkfd
