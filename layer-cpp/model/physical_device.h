#pragma once

#include <memory>
#include <string_view>

#include "model/enabled_api.h"
#include "os/identity.h"

namespace vkfd {

struct Instance;

/// What never changes about a physical device.
struct PhysicalDevice {
    PhysicalDevice(const Instance& owner, VkPhysicalDevice physical);

    /// These ask the driver each time.
    EnabledApi offeredApi() const;
    bool supportsExtension(std::string_view name) const;
    uint32_t queueFamilyCount() const;

    const Instance& instance;
    const VkPhysicalDevice handle;
    /// With its patch number.
    uint32_t apiVersion = 0;
    VkPhysicalDeviceMemoryProperties memory{};
    std::shared_ptr<const DeviceIdentity> identity;

  private:
    void identifyDriver(DeviceIdentity& found) const;
};

}  // namespace vkfd
