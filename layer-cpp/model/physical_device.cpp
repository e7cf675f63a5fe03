#include "model/physical_device.h"

#include <cstring>

#include "base/digest.h"
#include "model/instance.h"

namespace vkfd {
namespace {

template <size_t Size>
std::string textOf(const char (&characters)[Size]) {
    return {characters, strnlen(characters, Size)};
}

}  // namespace

PhysicalDevice::PhysicalDevice(const Instance& owner, VkPhysicalDevice physical) : instance(owner), handle(physical) {
    VkPhysicalDeviceProperties properties{};
    instance.next.vkGetPhysicalDeviceProperties(handle, &properties);
    instance.next.vkGetPhysicalDeviceMemoryProperties(handle, &memory);
    apiVersion = properties.apiVersion;

    auto found = std::make_shared<DeviceIdentity>();
    found->vendorId = properties.vendorID;
    found->deviceId = properties.deviceID;
    found->driverVersion = properties.driverVersion;
    found->deviceName = textOf(properties.deviceName);
    identifyDriver(*found);
    identity = std::move(found);
}

void PhysicalDevice::identifyDriver(DeviceIdentity& found) const {
    const EnabledApi& api = instance.api;
    const auto query =
        api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceProperties2,
                 "VK_KHR_get_physical_device_properties2", instance.next.vkGetPhysicalDeviceProperties2KHR);
    const bool hasIds = api.version >= VK_API_VERSION_1_1 || api.enables("VK_KHR_external_memory_capabilities") ||
                        api.enables("VK_KHR_external_semaphore_capabilities") ||
                        api.enables("VK_KHR_external_fence_capabilities");
    if (query == nullptr || !hasIds) return;

    auto properties = blank<VkPhysicalDeviceProperties2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
    auto ids = blank<VkPhysicalDeviceIDProperties>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES);
    auto driver = blank<VkPhysicalDeviceDriverProperties>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES);
    properties.pNext = &ids;
    if (std::min(api.version, apiVersion) >= VK_API_VERSION_1_2 || supportsExtension("VK_KHR_driver_properties"))
        ids.pNext = &driver;
    query(handle, &properties);

    std::memcpy(found.deviceUuid.data(), ids.deviceUUID, VK_UUID_SIZE);
    std::memcpy(found.driverUuid.data(), ids.driverUUID, VK_UUID_SIZE);
    // The loader answers with zeros for a driver that cannot.
    found.hasUuids = found.deviceUuid != Uuid() || found.driverUuid != Uuid();
    found.deviceUuidDigest = Digest().addBytes(found.deviceUuid).value();
    found.driverUuidDigest = Digest().addBytes(found.driverUuid).value();
    found.driverName = textOf(driver.driverName);
    found.driverInfo = textOf(driver.driverInfo);
    const auto* info = reinterpret_cast<const uint8_t*>(found.driverInfo.data());
    found.releaseDigest = Digest().addNumbers({found.driverVersion}).addBytes({info, found.driverInfo.size()}).folded();
}

EnabledApi PhysicalDevice::offeredApi() const {
    uint32_t count = 0;
    instance.next.vkEnumerateDeviceExtensionProperties(handle, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> extensions(count);
    instance.next.vkEnumerateDeviceExtensionProperties(handle, nullptr, &count, extensions.data());
    EnabledApi offered(apiVersion, nullptr, 0);
    for (const auto& extension : extensions) offered.extensions.push_back(textOf(extension.extensionName));
    return offered;
}

bool PhysicalDevice::supportsExtension(std::string_view name) const { return offeredApi().enables(name); }

uint32_t PhysicalDevice::queueFamilyCount() const {
    uint32_t count = 0;
    instance.next.vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, nullptr);
    return count;
}

}  // namespace vkfd
