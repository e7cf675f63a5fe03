#include "facts/driver/modifiers.h"

namespace vkfd::query {
namespace {

/// Entries never change or move, so they can be read without the lock.
struct ModifiersByFormat {
    std::unordered_map<VkFormat, Modifiers> lists;
};

Known<Modifiers> askForModifiers(const Device& device, VkFormat format) {
    const Instance& instance = device.instance;
    const auto ask = instance.api.pick(VK_API_VERSION_1_1, instance.next.vkGetPhysicalDeviceFormatProperties2,
                                       "VK_KHR_get_physical_device_properties2",
                                       instance.next.vkGetPhysicalDeviceFormatProperties2KHR);
    if (ask == nullptr || !device.api.enables("VK_EXT_image_drm_format_modifier")) return unknown;

    auto list = blank<VkDrmFormatModifierPropertiesListEXT>(VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
    VkFormatProperties2 answer{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &list, {}};
    ask(device.physical.handle, format, &answer);
    Modifiers modifiers(list.drmFormatModifierCount);
    list.pDrmFormatModifierProperties = modifiers.data();
    if (!modifiers.empty()) ask(device.physical.handle, format, &answer);
    return modifiers;
}

}  // namespace

const Modifiers* listedModifiers(Device& device, VkFormat format) {
    const Modifiers* known = device.state.with([&](DeviceState& state) {
        const auto& lists = state.features.get<ModifiersByFormat>().lists;
        const auto found = lists.find(format);
        return found != lists.end() ? &found->second : nullptr;
    });
    if (known != nullptr) return known;
    Known<Modifiers> asked = askForModifiers(device, format);
    if (!asked) return nullptr;
    return device.state.with([&](DeviceState& state) {
        return &state.features.get<ModifiersByFormat>().lists.try_emplace(format, *std::move(asked)).first->second;
    });
}

Known<uint32_t> memoryPlaneCount(Device& device, VkFormat format, uint64_t modifier) {
    const Modifiers* listed = listedModifiers(device, format);
    if (listed == nullptr) return unknown;
    for (const VkDrmFormatModifierPropertiesEXT& each : *listed) {
        if (each.drmFormatModifier == modifier) return each.drmFormatModifierPlaneCount;
    }
    return unknown;
}

Known<uint64_t> chosenModifier(const Device& device, VkImage image) {
    const auto ask = device.next.vkGetImageDrmFormatModifierPropertiesEXT;
    if (ask == nullptr || !device.api.enables("VK_EXT_image_drm_format_modifier")) return unknown;
    auto answer =
        blank<VkImageDrmFormatModifierPropertiesEXT>(VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT);
    return ask(device.handle, image, &answer) == VK_SUCCESS ? Known<uint64_t>(answer.drmFormatModifier) : unknown;
}

}  // namespace vkfd::query
