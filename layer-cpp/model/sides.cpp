#include "model/sides.h"

#include "base/strings.h"
#include "os/process.h"
#include "os/sandbox.h"

namespace vkfd::sides {
namespace {

using SharedIdentity = std::shared_ptr<const DeviceIdentity>;

struct VisibleDevices {
    std::vector<SharedIdentity> identities;
};

/// One that passes the test: the call's own if it does.
SharedIdentity findDevice(const Call& call, const auto& test) {
    const PhysicalDevice* own = call.findPhysicalDevice();
    if (own != nullptr && test(*own->identity)) return own->identity;
    return call.ask([&](DeviceState& state) {
        for (const SharedIdentity& identity : state.features.get<VisibleDevices>().identities) {
            if (test(*identity)) return identity;
        }
        return SharedIdentity();
    });
}

std::string processInWords(std::string_view name, uint32_t id) {
    return (name.empty() ? "" : printable(name) + " ") + "(process " + std::to_string(id) + ")";
}

/// Each vendor may pack it in a way of its own. All but NVIDIA's follow Vulkan's on Linux.
std::string versionInWords(const DriverIdentity& identity) {
    constexpr uint32_t nvidia = 0x10de;
    const uint32_t version = identity.driverVersion;
    const auto dotted = [&](uint32_t minor, uint32_t patch) {
        return std::to_string(version >> 22) + "." + std::to_string(minor) + "." + std::to_string(patch);
    };
    // Mesa's driver for the same chips is far below version 100.
    const bool isNvidias = identity.vendorId == nvidia && version >> 22 >= 100;
    return isNvidias ? dotted(version >> 14 & 0xff, version >> 6 & 0xff)
                     : dotted(VK_API_VERSION_MINOR(version), VK_API_VERSION_PATCH(version));
}

std::string driverInWords(const DeviceIdentity& identity) {
    const std::string name(trim(identity.driverName + " " + identity.driverInfo));
    return name.empty() ? "driver version " + versionInWords(identity) : "the driver " + printable(name);
}

std::string exportersDevice(const Call& call, const DriverIdentity& exporter) {
    std::string name = deviceName(call, exporter);
    if (name.empty()) {
        return "a device that this process does not see (vendorID " + toHex(exporter.vendorId) + ", deviceID " +
               toHex(exporter.deviceId) + ")";
    }
    const DeviceIdentity& own = *call.findPhysicalDevice()->identity;
    const bool isTwin = own.deviceUuidDigest != exporter.deviceUuidDigest && name == printable(own.deviceName);
    return isTwin ? "another " + name : name;
}

std::string exportersDriver(const Call& call, const DriverIdentity& exporter) {
    const auto isSameDriver = [&](const DriverIdentity& each) {
        return each.driverUuidDigest == exporter.driverUuidDigest;
    };
    const SharedIdentity sameRelease = findDevice(call, [&](const DriverIdentity& each) {
        return isSameDriver(each) && each.releaseDigest == exporter.releaseDigest;
    });
    if (sameRelease) return driverInWords(*sameRelease);
    const SharedIdentity otherRelease = findDevice(call, isSameDriver);
    const bool isNamed = otherRelease && !otherRelease->driverName.empty();
    return (isNamed ? "another release of " + printable(otherRelease->driverName) : "another driver") + " (version " +
           versionInWords(exporter) + ")";
}

}  // namespace

void learnDevices(Call& call) {
    // A layer or driver below may open files to list them.
    if (sandbox::confines()) return;
    Instance& instance = call.instance();
    std::array<VkPhysicalDevice, 32> handles{};
    auto count = static_cast<uint32_t>(handles.size());
    if (instance.next.vkEnumeratePhysicalDevices(instance.handle, &count, handles.data()) < 0) return;
    VisibleDevices visible;
    for (VkPhysicalDevice handle : std::span(handles).first(count))
        visible.identities.push_back(instance.physicalDevice(handle).identity);
    call.update([&](DeviceState& state) { state.features.get<VisibleDevices>() = std::move(visible); });
}

std::string deviceName(const Call& call, const DriverIdentity& exporter) {
    const SharedIdentity found = findDevice(
        call, [&](const DriverIdentity& each) { return each.deviceUuidDigest == exporter.deviceUuidDigest; });
    return found ? printable(found->deviceName) : "";
}

std::string inWords(const Call& call, const Exporter& exporter) {
    const std::string process =
        exporter.process ? processInWords(exporter.process->name, exporter.process->id) : "an unnamed process";
    return process + " on " + exportersDevice(call, exporter.device) + ", with " +
           exportersDriver(call, exporter.device);
}

std::string inWords(const DeviceIdentity& own) {
    return processInWords(processName(), static_cast<uint32_t>(processId())) + " on " + printable(own.deviceName) +
           ", with " + driverInWords(own);
}

}  // namespace vkfd::sides
