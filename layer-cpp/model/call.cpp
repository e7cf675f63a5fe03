#include "model/call.h"

#include "model/directory.h"
#include "os/gaps.h"
#include "os/sandbox.h"

namespace vkfd {

Call::Call(const char* name, Instance* instance, Device* device)
    : name_(name), instance_(device != nullptr ? &device->instance : instance), device_(device) {
    sandbox::forgetAnswer();
    if (instance_ == nullptr) audience_.reporter = directory::anyReporter();
    reporter_ = instance_ != nullptr ? instance_->reporter.get() : audience_.reporter.get();
}

Call::Call(const char* name, VkInstance instance) : Call(name, directory::findInstance(instance), nullptr) {}

Call::Call(const char* name, VkPhysicalDevice physical) : Call(name, directory::findInstance(physical), nullptr) {
    physical_ = physical;
}

Call::Call(const char* name, VkDevice device) : Call(name, nullptr, directory::findDevice(device)) {}

Call::Call(const char* name, VkQueue queue, Occasion occasion) : Call(name, nullptr, directory::findDevice(queue)) {
    queue_ = idOf(queue);
    occasion_ = occasion;
}

Call::Call(const char* name, VkCommandBuffer commands) : Call(name, nullptr, directory::findDevice(commands)) {}

Call::Call(const char* name, Audience audience, Occasion occasion)
    : name_(name), reporter_(audience.reporter.get()), audience_(std::move(audience)), occasion_(occasion) {}

const PhysicalDevice* Call::findPhysicalDevice() const {
    if (device_ != nullptr) return &device_->physical;
    return instance_ != nullptr && physical_ != VK_NULL_HANDLE ? &instance_->physicalDevice(physical_) : nullptr;
}

Object Call::dispatcher() const {
    return device_ != nullptr ? object(VK_OBJECT_TYPE_DEVICE, device_->handle)
                              : object(VK_OBJECT_TYPE_PHYSICAL_DEVICE, physical_);
}

Audience Call::audience() const {
    const PhysicalDevice* physical = findPhysicalDevice();
    return instance_ != nullptr ? Audience{instance_->reporter, physical != nullptr ? physical->identity : nullptr}
                                : audience_;
}

// Before there is a device, a program may use whatever the physical device supports.

uint32_t Call::apiVersion() const { return device_ != nullptr ? device_->api.version : UINT32_MAX; }

bool Call::enables(std::string_view extension) const {
    return device_ == nullptr || device_->api.enables(extension) || instance_->api.enables(extension);
}

bool Call::mayUseUnknownApi() const {
    if (device_ != nullptr) return (device_->unknownEffects & effect::newValues) != 0;
    const PhysicalDevice* physical = findPhysicalDevice();
    return physical == nullptr ||
           ((physical->offeredApi().unknownEffects() | instance_->api.unknownEffectsOfExtensions()) &
            effect::newValues) != 0;
}

NamedObject Call::named(Object object) const {
    return {object, ask([&](DeviceState& state) {
                const auto found = state.names.find(object);
                return found != state.names.end() ? found->second : std::string();
            })};
}

void Call::ranOutOfMemory() {
    gaps::note(gaps::Gap::noMemory);
    if (device_ != nullptr) device_->hasMissedCalls = true;
}

}  // namespace vkfd
