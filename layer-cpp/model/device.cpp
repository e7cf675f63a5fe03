#include "model/device.h"

#include "base/digest.h"

namespace vkfd {
namespace {

/// The result of `use` on the table that holds objects of this type.
template <class Result>
Result withTable(auto& state, VkObjectType type, const auto& use) {
    switch (type) {
        case VK_OBJECT_TYPE_DEVICE_MEMORY:
            return use(state.memories);
        case VK_OBJECT_TYPE_BUFFER:
            return use(state.buffers);
        case VK_OBJECT_TYPE_IMAGE:
            return use(state.images);
        case VK_OBJECT_TYPE_SEMAPHORE:
            return use(state.sync.semaphores);
        case VK_OBJECT_TYPE_FENCE:
            return use(state.sync.fences);
        default:
            return Result();
    }
}

DeviceGroup groupOf(Instance& instance, VkPhysicalDevice physical, const VkDeviceCreateInfo& info) {
    std::span<const VkPhysicalDevice> members;
    for (const VkBaseInStructure& link : Chain(info.pNext)) {
        if (link.sType != VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO) continue;
        const auto& group = reinterpret_cast<const VkDeviceGroupDeviceCreateInfo&>(link);
        members = elements(group.pPhysicalDevices, group.physicalDeviceCount);
    }
    if (members.size() < 2) members = elements(&physical, 1);

    Digest digest;
    for (VkPhysicalDevice member : members) digest.addBytes(instance.physicalDevice(member).identity->deviceUuid);
    return {static_cast<uint8_t>(members.size()), static_cast<uint8_t>(digest.folded())};
}

}  // namespace

Known<bool> DeviceState::isAlive(Object object) const {
    return withTable<Known<bool>>(*this, object.type, [&](const auto& table) { return table.isAlive(object.id); });
}

void DeviceState::remove(Object object) {
    withTable<void>(*this, object.type, [&](auto& table) { table.remove(object.id); });
    names.erase(object);
}

Device::Device(Instance& owner, VkPhysicalDevice physicalHandle, const VkDeviceCreateInfo& info)
    : instance(owner),
      physical(instance.physicalDevice(physicalHandle)),
      api(std::min(instance.api.version, physical.apiVersion), info.ppEnabledExtensionNames,
          info.enabledExtensionCount),
      topics(topicsOf([&](std::string_view name) { return api.enables(name); }, instance.reporter->settings())),
      group(groupOf(instance, physicalHandle, info)),
      unknownEffects(api.unknownEffects() | instance.api.unknownEffectsOfExtensions()),
      goesBeyondRegistry(api.goesBeyondRegistry() || instance.api.goesBeyondRegistry()),
      mayChangeSyncUnseen((unknownEffects & effect::syncState) != 0) {}

}  // namespace vkfd
