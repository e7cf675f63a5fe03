#include "model/directory.h"

#include "base/dispatch_map.h"

namespace vkfd::directory {
namespace {

constinit DispatchMap<Instance> instancesByKey;
constinit DispatchMap<Device> devicesByKey;
constinit DispatchMap<Device> devicesByHandle;

/// Serializes changes to the maps, and walks over them.
struct Changes {};
Immortal<Guarded<Changes>> changes;

/// The loader puts the same table pointer first in a dispatchable object and in all that are made from it.
const void* dispatchKey(const void* dispatchable) {
    return dispatchable != nullptr ? *static_cast<const void* const*>(dispatchable) : nullptr;
}

}  // namespace

void add(Instance& instance) {
    changes->with([&](Changes) { instancesByKey.insert(dispatchKey(instance.handle), &instance); });
}

void add(Device& device) {
    try {
        changes->with([&](Changes) {
            devicesByKey.insert(dispatchKey(device.handle), &device);
            devicesByHandle.insert(device.handle, &device);
        });
    } catch (const std::bad_alloc&) {
        remove(device);
        throw;
    }
}

void remove(const Instance& instance) {
    changes->with([&](Changes) { instancesByKey.erase(&instance); });
}

void remove(const Device& device) {
    changes->with([&](Changes) {
        devicesByKey.erase(&device);
        devicesByHandle.erase(&device);
    });
}

Instance* findInstance(const void* dispatchable) { return instancesByKey.find(dispatchKey(dispatchable)); }

Device* findDevice(VkDevice handle) { return devicesByHandle.find(handle); }

Device* findDevice(VkQueue queue) { return devicesByKey.find(dispatchKey(queue)); }

Device* findDevice(VkCommandBuffer commands) { return devicesByKey.find(dispatchKey(commands)); }

bool anyDevice(FunctionRef<bool(Device&)> test) {
    return changes->with([&](Changes) {
        bool isFound = false;
        devicesByHandle.each([&](Device& device) { isFound = isFound || test(device); });
        return isFound;
    });
}

std::vector<std::shared_ptr<Reporter>> reporters() {
    return changes->with([](Changes) {
        std::vector<std::shared_ptr<Reporter>> all;
        instancesByKey.each([&](const Instance& instance) { all.push_back(instance.reporter); });
        return all;
    });
}

std::shared_ptr<Reporter> anyReporter() {
    return changes->with([](Changes) {
        std::shared_ptr<Reporter> reporter;
        instancesByKey.each([&](const Instance& instance) { reporter = instance.reporter; });
        return reporter;
    });
}

}  // namespace vkfd::directory
