#include <vector>

#include "objects.h"

namespace driver {
namespace {

constexpr uint32_t opaque = 1;

void getProperties(VkPhysicalDevice physical, VkPhysicalDeviceProperties* properties) {
    *properties = {VK_API_VERSION_1_3, 1, 0x1234, from<PhysicalDevice>(physical).index, VK_PHYSICAL_DEVICE_TYPE_OTHER,
                   "vkfd test driver"};
    if (hasQuirk("other-release")) ++properties->driverVersion;
}

void getProperties2(VkPhysicalDevice physical, VkPhysicalDeviceProperties2* properties) {
    getProperties(physical, &properties->properties);
    if (auto* ids =
            find<VkPhysicalDeviceIDProperties>(properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES)) {
        std::memset(ids->deviceUUID, 0xd0 + from<PhysicalDevice>(physical).index, VK_UUID_SIZE);
        std::memset(ids->driverUUID, hasQuirk("other-driver-uuid") ? 0x22 : 0x11, VK_UUID_SIZE);
    }
}

/// Types 0 and 1 are in an ordinary heap, type 2 in a multi-instance one.
void getMemoryProperties(VkPhysicalDevice, VkPhysicalDeviceMemoryProperties* properties) {
    constexpr VkMemoryPropertyFlags visible =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    *properties = {
        3, {{visible, 0}, {visible, 0}, {0, 1}}, 2, {{1 << 30, 0}, {1 << 30, VK_MEMORY_HEAP_MULTI_INSTANCE_BIT}}};
}

VkResult enumerateDevices(VkInstance instance, uint32_t* count, VkPhysicalDevice* out) {
    PhysicalDevice* devices = from<Instance>(instance).devices;
    const VkPhysicalDevice handles[] = {reinterpret_cast<VkPhysicalDevice>(&devices[0]),
                                        reinterpret_cast<VkPhysicalDevice>(&devices[1])};
    return enumerate<VkPhysicalDevice>({handles, hasQuirk("one-device") ? 1u : 2u}, count, out);
}

VkResult enumerateGroups(VkInstance instance, uint32_t* count, VkPhysicalDeviceGroupProperties* out) {
    VkPhysicalDeviceGroupProperties group{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES, nullptr, 2, {}, VK_TRUE};
    enumerateDevices(instance, &group.physicalDeviceCount, group.physicalDevices);
    return enumerate<VkPhysicalDeviceGroupProperties>({&group, 1}, count, out);
}

VkResult enumerateExtensions(VkPhysicalDevice, const char*, uint32_t* count, VkExtensionProperties* out) {
    std::vector<VkExtensionProperties> extensions{{"VK_KHR_external_memory_fd", 1},
                                                  {"VK_KHR_external_semaphore_fd", 1},
                                                  {"VK_KHR_external_fence_fd", 1},
                                                  {"VK_EXT_display_control", 1},
                                                  {"VK_EXT_queue_family_foreign", 1}};
    if (hasQuirk("dma-buf")) extensions.push_back({"VK_EXT_external_memory_dma_buf", 1});
    if (hasQuirk("linear-modifier")) extensions.push_back({"VK_EXT_image_drm_format_modifier", 1});
    if (hasQuirk("future-extension")) extensions.push_back({"VK_TEST_from_the_future", 1});
    if (hasQuirk("maintenance11")) extensions.push_back({"VK_KHR_maintenance11", 1});
    return enumerate<VkExtensionProperties>(extensions, count, out);
}

/// No survey of common resources meets vertex buffers and depth images. With "picky" the other quirks apply only to
/// those, and with "only-uncommon" nothing else can be shared.
VkExternalMemoryProperties memorySupport(VkExternalMemoryHandleTypeFlagBits type, bool isUncommon) {
    const bool isDmaBuf = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT && hasQuirk("dma-buf");
    if ((type != opaque && !isDmaBuf) || (hasQuirk("only-uncommon") && !isUncommon)) return {};
    const bool applies = isUncommon || !hasQuirk("picky");
    VkExternalMemoryFeatureFlags features = 0;
    if (!(applies && hasQuirk("cannot-import"))) features |= VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
    if (!(applies && hasQuirk("cannot-export"))) features |= VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT;
    if (applies && hasQuirk("dedicated-only")) features |= VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT;
    VkExternalMemoryHandleTypeFlags compatible = type;
    if (hasQuirk("dma-buf") && !(applies && hasQuirk("one-type-at-a-time")))
        compatible = opaque | VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    return {features, compatible, compatible};
}

VkResult getImageFormatProperties2(VkPhysicalDevice, const VkPhysicalDeviceImageFormatInfo2* info,
                                   VkImageFormatProperties2* out) {
    const auto* external = find<VkPhysicalDeviceExternalImageFormatInfo>(
        info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    auto* answer =
        find<VkExternalImageFormatProperties>(out->pNext, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    const auto* modified = find<VkPhysicalDeviceImageDrmFormatModifierInfoEXT>(
        info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT);
    logQuery("vkGetPhysicalDeviceImageFormatProperties2");
    out->imageFormatProperties = {
        {16384, 16384, 2048}, 15, 2048, VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT, 1 << 30};
    if (modified != nullptr && modified->drmFormatModifier != 0) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    if (external == nullptr || answer == nullptr) return VK_SUCCESS;
    // As on drivers whose shared images can be mutable only within a list of formats.
    const bool lacksFormatList =
        (info->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) != 0 &&
        find<VkBaseInStructure>(info->pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO) == nullptr;
    answer->externalMemoryProperties = memorySupport(external->handleType, info->format == VK_FORMAT_D16_UNORM);
    return answer->externalMemoryProperties.compatibleHandleTypes == 0 || lacksFormatList
               ? VK_ERROR_FORMAT_NOT_SUPPORTED
               : VK_SUCCESS;
}

void getFormatProperties2(VkPhysicalDevice, VkFormat, VkFormatProperties2* out) {
    logQuery("vkGetPhysicalDeviceFormatProperties2");
    out->formatProperties = {};
    auto* list = find<VkDrmFormatModifierPropertiesListEXT>(out->pNext,
                                                            VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
    const VkDrmFormatModifierPropertiesEXT linear[] = {{0, 1, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT}};
    if (list != nullptr)
        enumerate<VkDrmFormatModifierPropertiesEXT>(linear, &list->drmFormatModifierCount,
                                                    list->pDrmFormatModifierProperties);
}

/// Semaphores and fences answer in the same three words.
void syncSupport(uint32_t type, uint32_t syncFd, uint32_t& fromImported, uint32_t& compatible, uint32_t& features) {
    const bool isOffered = type == opaque || (type == syncFd && hasQuirk("sync-fd"));
    features = isOffered ? 3 : 0;
    compatible = isOffered ? type : 0;
    fromImported = hasQuirk("no-reexport") ? 0 : compatible;
}

PFN_vkVoidFunction getInstanceProcAddr(const char* name) {
    static const Entry entries[] = {
        ENTRY(vkEnumerateInstanceVersion, [](uint32_t* version) { return *version = VK_API_VERSION_1_3, VK_SUCCESS; }),
        ENTRY(vkEnumerateInstanceExtensionProperties,
              [](auto, uint32_t* count, auto) { return *count = 0, VK_SUCCESS; }),
        ENTRY(
            vkCreateInstance,
            [](auto, auto, VkInstance* out) { return *out = reinterpret_cast<VkInstance>(new Instance), VK_SUCCESS; }),
        ENTRY(vkDestroyInstance, [](VkInstance instance, auto) { delete &from<Instance>(instance); }),
        ENTRY(vkEnumeratePhysicalDevices, enumerateDevices),
        ENTRY(vkEnumeratePhysicalDeviceGroups, enumerateGroups),
        ENTRY(vkEnumerateDeviceExtensionProperties, enumerateExtensions),
        ENTRY(vkGetPhysicalDeviceProperties, getProperties),
        ENTRY(vkGetPhysicalDeviceProperties2, getProperties2),
        ENTRY(vkGetPhysicalDeviceMemoryProperties, getMemoryProperties),
        ENTRY(vkGetPhysicalDeviceFeatures, [](auto, VkPhysicalDeviceFeatures* features) { *features = {}; }),
        ENTRY(vkGetPhysicalDeviceFormatProperties,
              [](auto, auto, VkFormatProperties* properties) { *properties = {}; }),
        ENTRY(vkGetPhysicalDeviceFormatProperties2, getFormatProperties2),
        ENTRY(vkGetPhysicalDeviceImageFormatProperties, [](auto...) { return VK_SUCCESS; }),
        ENTRY(vkGetPhysicalDeviceImageFormatProperties2, getImageFormatProperties2),
        ENTRY(vkGetPhysicalDeviceSparseImageFormatProperties, [](auto...) {}),
        ENTRY(vkGetPhysicalDeviceQueueFamilyProperties,
              [](auto, uint32_t* count, VkQueueFamilyProperties* out) {
                  const VkQueueFamilyProperties families[] = {{VK_QUEUE_TRANSFER_BIT, 2, 0, {}},
                                                              {VK_QUEUE_TRANSFER_BIT, 1, 0, {}}};
                  enumerate<VkQueueFamilyProperties>(families, count, out);
              }),
        ENTRY(vkGetPhysicalDeviceExternalBufferProperties,
              [](auto, const auto* info, auto* out) {
                  logQuery("vkGetPhysicalDeviceExternalBufferProperties");
                  out->externalMemoryProperties =
                      memorySupport(info->handleType, info->usage == VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
              }),
        ENTRY(vkGetPhysicalDeviceExternalSemaphoreProperties,
              [](auto, const auto* info, auto* out) {
                  syncSupport(info->handleType, VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
                              out->exportFromImportedHandleTypes, out->compatibleHandleTypes,
                              out->externalSemaphoreFeatures);
              }),
        ENTRY(vkGetPhysicalDeviceExternalFenceProperties,
              [](auto, const auto* info, auto* out) {
                  syncSupport(info->handleType, VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT,
                              out->exportFromImportedHandleTypes, out->compatibleHandleTypes,
                              out->externalFenceFeatures);
              }),
        ENTRY(vkCreateDevice, [](auto, auto, auto,
                                 VkDevice* out) { return *out = reinterpret_cast<VkDevice>(new Device), VK_SUCCESS; }),
        ENTRY(vkGetDeviceProcAddr, getDeviceProcAddr),
    };
    return lookUp(entries, name);
}

}  // namespace
}  // namespace driver

extern "C" VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t* pVersion) {
    *pVersion = std::min(*pVersion, 5u);
    return VK_SUCCESS;
}

extern "C" PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance, const char* pName) {
    return driver::getInstanceProcAddr(pName);
}
