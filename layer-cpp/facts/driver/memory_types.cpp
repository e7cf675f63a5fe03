#include "facts/driver/memory_types.h"

#include "base/bits.h"

namespace vkfd::query {
namespace {

bool isCoreType(VkExternalMemoryHandleTypeFlagBits type) {
    return isOneBit(type) && type <= VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D12_RESOURCE_BIT;
}

const char* extensionFor(VkExternalMemoryHandleTypeFlagBits type) {
    switch (type) {
        case VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT:
            return "VK_KHR_external_memory_fd";
        case VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT:
            return "VK_EXT_external_memory_dma_buf";
        case VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT:
        case VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT:
            return "VK_EXT_external_memory_host";
        default:
            return isCoreType(type) ? "VK_KHR_external_memory_win32" : nullptr;
    }
}

}  // namespace

Known<bool> hasExtensionFor(const Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    const char* name = extensionFor(type);
    if (name == nullptr) return unknown;
    return device.api.enables(name) || device.physical.supportsExtension(name);
}

Known<bool> mayAskAbout(const Device& device, VkExternalMemoryHandleTypeFlagBits type) {
    return isCoreType(type) ? Known<bool>(true) : hasExtensionFor(device, type);
}

Support toSupport(const VkExternalMemoryProperties& properties) {
    const VkExternalMemoryFeatureFlags features = properties.externalMemoryFeatures;
    return {has(features, VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT),
            has(features, VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT),
            has(features, VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT), properties.compatibleHandleTypes,
            properties.exportFromImportedHandleTypes};
}

}  // namespace vkfd::query
