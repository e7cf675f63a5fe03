#pragma once

#include "model/seen_origin.h"

namespace vkfd::facts {

class OriginFacts {
  public:
    OriginFacts(Call& call, int fd) : call_(call), fd_(fd) {}

    Known<std::string_view> objectClass() const;
    Known<std::string> exporter() const;
    Known<bool> sameDevice() const { return matches(&DriverIdentity::deviceUuidDigest); }
    Known<bool> sameDriver() const { return matches(&DriverIdentity::driverUuidDigest); }
    Known<bool> sameRelease() const { return matches(&DriverIdentity::releaseDigest); }
    Known<bool> sameDeviceGroup() const;
    Known<uint32_t> groupSize() const;
    Known<bool> isOpaque() const;
    Known<uint32_t> memoryExportTypes() const;
    Known<uint64_t> allocationSize() const { return of(ObjectClass::memory, &OriginRecord::allocationSize); }
    Known<uint32_t> memoryTypeIndex() const { return of(ObjectClass::memory, &OriginRecord::memoryTypeIndex); }
    Known<uint32_t> deviceMask() const { return unlessZero(of(ObjectClass::memory, &OriginRecord::deviceMask)); }
    Known<std::string_view> dedicatedTo() const;
    Known<uint32_t> resourceSignature() const {
        return unlessZero(of(ObjectClass::memory, &OriginRecord::resourceSignature));
    }
    Known<uint32_t> semaphoreFlags() const { return of(ObjectClass::semaphore, &OriginRecord::semaphoreFlags); }
    Known<VkSemaphoreType> semaphoreType() const;

  private:
    const Known<OriginRecord>& record() const { return seeOrigin(call_, fd_); }

    static Known<uint32_t> unlessZero(Known<uint32_t> value) { return value != 0u ? value : unknown; }

    template <class Part>
    Known<bool> matches(Part DriverIdentity::*part) const {
        const PhysicalDevice* physical = call_.findPhysicalDevice();
        const Known<OriginRecord>& seen = record();
        if (!seen || physical == nullptr || !physical->identity->hasUuids) return unknown;
        return seen->exporter.*part == *physical->identity.*part;
    }

    template <class Part>
    Known<Part> of(ObjectClass wanted, Part OriginRecord::*part) const {
        const Known<OriginRecord>& seen = record();
        return seen && seen->objectClass == wanted ? partOf(seen, part) : unknown;
    }

    Call& call_;
    int fd_;
};

inline OriginFacts origin(Call& call, int fd) { return {call, fd}; }

inline Known<uint32_t> memoryExportTypes(Call& call, int fd) { return origin(call, fd).memoryExportTypes(); }
Known<std::string> thisSide(const Call& call);

}  // namespace vkfd::facts
