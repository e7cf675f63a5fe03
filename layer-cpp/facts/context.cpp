#include "facts/context.h"

#include "base/strings.h"
#include "model/directory.h"

namespace vkfd::facts {

Known<Liveness> liveness(Call& call, Object object) {
    Device* own = call.findDevice();
    if (object.id == 0) return unknown;
    if (object.type == VK_OBJECT_TYPE_DEVICE) return own != nullptr ? Liveness::alive : Liveness::dead;

    const auto isOn = [&](Device& device) {
        return device.state.with([&](DeviceState& state) { return state.isAlive(object); });
    };
    const Known<bool> isAlive = own != nullptr ? isOn(*own) : unknown;
    if (isAlive == true) return Liveness::alive;
    const bool isSyncObject = object.type == VK_OBJECT_TYPE_SEMAPHORE || object.type == VK_OBJECT_TYPE_FENCE;
    const uint32_t makesItUnseen = isSyncObject ? effect::syncHandles : effect::memoryHandles;
    if (!isAlive || (own->unknownEffects & makesItUnseen) != 0 || own->hasMissedCalls ||
        (isSyncObject && !own->follows(Topic::sync)))
        return unknown;
    return directory::anyDevice([&](Device& other) { return isOn(other) == true; }) ? Liveness::otherDevice
                                                                                    : Liveness::dead;
}

Known<std::string_view> strayStruct(Call& call, const void* pNext, std::initializer_list<int64_t> allowed) {
    // Not a Chain, which would hide a stray struct that is part of a cycle.
    const auto* link = static_cast<const VkBaseInStructure*>(pNext);
    for (size_t length = 0; link != nullptr && length < Chain::maxLength; ++length, link = link->pNext) {
        if (std::find(allowed.begin(), allowed.end(), link->sType) != allowed.end()) continue;
        const char* name = names::ofStruct(link->sType);
        if (name != nullptr) return call.mayUseUnknownApi() ? unknown : Known<std::string_view>(name);
    }
    return "";
}

Known<std::string> hex(const Call& /*call*/, uint64_t value) { return toHex(value); }

Known<std::string> DeviceFacts::name() const {
    return physical_ != nullptr ? Known<std::string>(printable(physical_->identity->deviceName)) : unknown;
}

Known<std::string> DeviceFacts::identity() const {
    return physical_ != nullptr ? Known<std::string>(describe(*physical_->identity)) : unknown;
}

Known<uint32_t> DeviceFacts::queueFamilyCount() const {
    return physical_ != nullptr ? Known<uint32_t>(physical_->queueFamilyCount()) : unknown;
}

Known<uint32_t> DeviceFacts::groupSize() const {
    return device_ != nullptr ? Known<uint32_t>(device_->group.size) : unknown;
}

Known<bool> DeviceFacts::supportsExtension(std::string_view name) const {
    return physical_ != nullptr ? Known<bool>(physical_->supportsExtension(name)) : unknown;
}

Known<bool> DeviceFacts::enablesExtension(std::string_view name) const {
    return device_ != nullptr ? Known<bool>(device_->api.enables(name)) : unknown;
}

}  // namespace vkfd::facts
