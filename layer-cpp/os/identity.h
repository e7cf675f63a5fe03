#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "base/known.h"

namespace vkfd {

using Uuid = std::array<uint8_t, 16>;

/// What an origin record has room for. The digests decide whether two devices can share an opaque descriptor; two that
/// collide can only hide a fault. The rest helps a person tell the devices apart.
struct DriverIdentity {
    uint32_t deviceUuidDigest = 0;
    uint32_t driverUuidDigest = 0;
    /// Of driverVersion and driverInfo. Some drivers show their release in nothing else but their deviceUUID.
    uint16_t releaseDigest = 0;
    uint32_t vendorId = 0;
    uint32_t deviceId = 0;
    uint32_t driverVersion = 0;

    friend bool operator==(const DriverIdentity&, const DriverIdentity&) = default;
};

struct DeviceIdentity : DriverIdentity {
    /// False where the instance is too old to ask for them.
    bool hasUuids = false;
    Uuid deviceUuid{};
    Uuid driverUuid{};
    std::string deviceName;
    std::string driverName;
    std::string driverInfo;
};

/// As the process saw itself, so in a sandbox the id may be that of another namespace. The name is untrusted text.
struct ProcessIdentity {
    uint32_t id = 0;
    std::string name;

    friend bool operator==(const ProcessIdentity&, const ProcessIdentity&) = default;
};

/// The other side of a descriptor.
struct Exporter {
    DriverIdentity device;
    Known<ProcessIdentity> process = unknown;
    /// Names the call site of the export, or is 0.
    uint32_t site = 0;
};

}  // namespace vkfd
