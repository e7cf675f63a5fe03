#pragma once

#include "model/call_stack.h"

namespace vkfd {

enum class Liveness : uint8_t { alive, otherDevice, dead };

/// Facts about the call itself, its handles and its device.
namespace facts {

/// Unknown for VK_NULL_HANDLE.
Known<Liveness> liveness(Call& call, Object object);

/// The name of a struct in the chain that is known not to belong there, or an empty one.
Known<std::string_view> strayStruct(Call& call, const void* pNext, std::initializer_list<int64_t> allowed);

inline Known<VkResult> result(const Call& call) { return call.result(); }
inline bool alreadyFaulted(const Call& call) { return call.faultCount() > 0; }
inline bool checksDriver(const Call& call) { return call.settings().checkDriver; }
inline Known<Stack> currentStack(Call& call) { return callStack(call); }
Known<std::string> hex(const Call& call, uint64_t value);

class DeviceFacts {
  public:
    explicit DeviceFacts(const Call& call) : device_(call.findDevice()), physical_(call.findPhysicalDevice()) {}

    Known<std::string> name() const;
    Known<std::string> identity() const;
    Known<uint32_t> vendorId() const { return ofIdentity(&DeviceIdentity::vendorId); }
    Known<uint32_t> deviceId() const { return ofIdentity(&DeviceIdentity::deviceId); }
    Known<uint32_t> driverVersion() const { return ofIdentity(&DeviceIdentity::driverVersion); }
    Known<uint32_t> queueFamilyCount() const;
    Known<uint32_t> groupSize() const;
    Known<bool> supportsExtension(std::string_view name) const;
    Known<bool> enablesExtension(std::string_view name) const;

  private:
    Known<uint32_t> ofIdentity(uint32_t DeviceIdentity::*member) const {
        return physical_ != nullptr ? Known<uint32_t>(*physical_->identity.*member) : unknown;
    }

    const Device* device_;
    const PhysicalDevice* physical_;
};

inline DeviceFacts device(const Call& call) { return DeviceFacts(call); }

}  // namespace facts
}  // namespace vkfd
