#pragma once

#include "model/call.h"
#include "os/identity.h"

/// Names the two sides of a descriptor for a person. Each takes the device's lock.
namespace vkfd::sides {

/// Notes the devices that the call's instance sees. It must run while the loader keeps others from listing them.
void learnDevices(Call& call);

/// The name of the exporter's device, or empty if this process does not see that device.
std::string deviceName(const Call& call, const DriverIdentity& exporter);

/// `producer (process 4021) on AMD Radeon RX 6800 (RADV NAVI21), with the driver radv Mesa 25.0.7`
std::string inWords(const Call& call, const Exporter& exporter);

/// This process, in the same form.
std::string inWords(const DeviceIdentity& own);

}  // namespace vkfd::sides
