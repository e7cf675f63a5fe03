#include "model/instance.h"

#include "settings/load.h"

namespace vkfd {

Instance::Instance(const VkInstanceCreateInfo& info)
    : api(info.pApplicationInfo != nullptr ? info.pApplicationInfo->apiVersion : 0, info.ppEnabledExtensionNames,
          info.enabledExtensionCount),
      reporter(std::make_shared<Reporter>(loadSettings(info), info)) {}

const PhysicalDevice& Instance::physicalDevice(VkPhysicalDevice physical) {
    const PhysicalDevice* known = physicalDevices_.with([&](auto& devices) { return devices[physical].get(); });
    if (known != nullptr) return *known;

    auto made = std::make_unique<const PhysicalDevice>(*this, physical);
    return *physicalDevices_.with([&](auto& devices) {
        auto& slot = devices[physical];
        if (slot == nullptr) slot = std::move(made);
        return slot.get();
    });
}

}  // namespace vkfd
