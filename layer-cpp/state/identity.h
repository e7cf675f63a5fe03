#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace vkfd {

using Uuid = std::array<uint8_t, 16>;

/// What decides whether two devices can share an opaque descriptor, and what helps a person tell them apart.
struct DriverIdentity {
    Uuid deviceUuid{};
    Uuid driverUuid{};
    uint32_t vendorId = 0;
    uint32_t driverVersion = 0;
    /// Of driverVersion and driverInfo. Some drivers show their release in nothing else but their deviceUUID.
    uint16_t releaseDigest = 0;

    friend bool operator==(const DriverIdentity&, const DriverIdentity&) = default;
};

struct DeviceIdentity : DriverIdentity {
    /// False where the instance is too old to ask for them.
    bool hasUuids = false;
    uint32_t deviceId = 0;
    std::string deviceName;
    std::string driverName;
    std::string driverInfo;
};

}  // namespace vkfd
