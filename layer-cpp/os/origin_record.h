#pragma once

#include <array>
#include <span>

#include "base/known.h"
#include "os/identity.h"
#include "os/lock_range.h"

/// The record that a descriptor carries, and its encoding as byte-range locks. docs/origin-record.md describes both.
namespace vkfd {

enum class ObjectClass : uint8_t { memory = 1, semaphore = 2, fence = 3 };

enum class Dedication : uint8_t { nothing = 0, image = 1, buffer = 2, other = 3 };

/// A logical device's list of physical devices.
struct DeviceGroup {
    uint8_t size = 1;
    uint8_t digest = 0;

    friend bool operator==(const DeviceGroup&, const DeviceGroup&) = default;
};

struct OriginRecord {
    static constexpr uint64_t maxAllocationSize = (uint64_t{1} << 40) - 1;
    static constexpr uint32_t signatureBits = 0xffff;

    ObjectClass objectClass = ObjectClass::memory;
    DriverIdentity exporter{};
    DeviceGroup group{};
    /// The low byte: OPAQUE_FD, and every type of semaphore and fence. The annex has the rest.
    uint8_t exportTypes = 0;

    uint64_t allocationSize = 0;
    uint8_t memoryTypeIndex = 0;
    Dedication dedication = Dedication::nothing;
    /// These two are 0 if the exporter did not know them.
    uint32_t deviceMask = 0;
    uint32_t resourceSignature = 0;
    /// Whether the annex describes resources. An importer of other memory need not read it.
    bool isDescribed = false;

    uint32_t semaphoreFlags = 0;
    bool isTimeline = false;

    friend bool operator==(const OriginRecord&, const OriginRecord&) = default;
};

/// Each lock costs the export a system call.
using RecordLocks = std::array<LockRange, 3>;

RecordLocks encode(const OriginRecord& record);

/// Where the lock with this index lies.
LockRange recordBand(size_t index);

/// Takes all of a descriptor's locks. Another process made them, so nothing about them is trusted.
Known<OriginRecord> decodeRecord(std::span<const LockRange> allLocks);

/// One lock too many, which voids whatever record the descriptor has.
LockRange voidingLock();

}  // namespace vkfd
