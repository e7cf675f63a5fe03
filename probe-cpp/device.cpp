#include "device.h"

#include <algorithm>
#include <cstring>

namespace {

void askAboutMemory(VkPhysicalDevice physical, HandleType& type) {
    const VkPhysicalDeviceExternalBufferInfo info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, nullptr, 0,
                                                  bufferUsage,
                                                  static_cast<VkExternalMemoryHandleTypeFlagBits>(type.bit)};
    VkExternalBufferProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(physical, &info, &answer);
    type.importable =
        (answer.externalMemoryProperties.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
    type.exportable =
        (answer.externalMemoryProperties.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT) != 0;
}

void askAboutSemaphores(VkPhysicalDevice physical, HandleType& type) {
    const VkSemaphoreTypeCreateInfo timeline{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                             VK_SEMAPHORE_TYPE_TIMELINE};
    const VkPhysicalDeviceExternalSemaphoreInfo info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
                                                     type.object == "timeline" ? &timeline : nullptr,
                                                     static_cast<VkExternalSemaphoreHandleTypeFlagBits>(type.bit)};
    VkExternalSemaphoreProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
    vkGetPhysicalDeviceExternalSemaphoreProperties(physical, &info, &answer);
    type.importable = (answer.externalSemaphoreFeatures & VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT) != 0;
    type.exportable = (answer.externalSemaphoreFeatures & VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT) != 0;
}

void askAboutFences(VkPhysicalDevice physical, HandleType& type) {
    const VkPhysicalDeviceExternalFenceInfo info{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO, nullptr,
                                                 static_cast<VkExternalFenceHandleTypeFlagBits>(type.bit)};
    VkExternalFenceProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_FENCE_PROPERTIES};
    vkGetPhysicalDeviceExternalFenceProperties(physical, &info, &answer);
    type.importable = (answer.externalFenceFeatures & VK_EXTERNAL_FENCE_FEATURE_IMPORTABLE_BIT) != 0;
    type.exportable = (answer.externalFenceFeatures & VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT) != 0;
}

uint32_t firstFamilyThatCopies(VkPhysicalDevice physical) {
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, families.data());
    const auto found = std::find_if(families.begin(), families.end(), [](const VkQueueFamilyProperties& family) {
        return (family.queueFlags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT)) != 0;
    });
    return found != families.end() ? static_cast<uint32_t>(found - families.begin()) : 0;
}

}  // namespace

std::string nameOf(VkResult result) {
#define NAME(value) \
    case value:     \
        return #value
    switch (result) {
        NAME(VK_ERROR_OUT_OF_HOST_MEMORY);
        NAME(VK_ERROR_OUT_OF_DEVICE_MEMORY);
        NAME(VK_ERROR_INITIALIZATION_FAILED);
        NAME(VK_ERROR_DEVICE_LOST);
        NAME(VK_ERROR_MEMORY_MAP_FAILED);
        NAME(VK_ERROR_TOO_MANY_OBJECTS);
        NAME(VK_ERROR_UNKNOWN);
        NAME(VK_ERROR_INVALID_EXTERNAL_HANDLE);
        default:
            return "VkResult " + std::to_string(result);
    }
#undef NAME
}

void require(VkResult result, const char* call) {
    if (result != VK_SUCCESS) throw Outcome{std::string("failed: ") + call + " returned " + nameOf(result)};
}

std::vector<VkPhysicalDevice> physicalDevices() {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .pApplicationName = "vkfd probe",
                                        .apiVersion = VK_API_VERSION_1_2};
    const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    static VkInstance instance = VK_NULL_HANDLE;
    uint32_t count = 0;
    if (vkCreateInstance(&info, nullptr, &instance) != VK_SUCCESS ||
        vkEnumeratePhysicalDevices(instance, &count, nullptr) != VK_SUCCESS)
        return {};
    std::vector<VkPhysicalDevice> devices(count);
    vkEnumeratePhysicalDevices(instance, &count, devices.data());
    return devices;
}

bool supportsExtension(VkPhysicalDevice physical, const char* name) {
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> extensions(count);
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, extensions.data());
    return std::any_of(extensions.begin(), extensions.end(),
                       [&](const auto& each) { return std::strcmp(each.extensionName, name) == 0; });
}

std::vector<HandleType> handleTypesOf(VkPhysicalDevice physical) {
    std::vector<HandleType> types{
        {"memory", "OPAQUE_FD", VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT, "VK_KHR_external_memory_fd"},
        {"memory", "DMA_BUF", VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT, "VK_EXT_external_memory_dma_buf"},
        {"semaphore", "OPAQUE_FD", VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT, "VK_KHR_external_semaphore_fd"},
        {"semaphore", "SYNC_FD", VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT, "VK_KHR_external_semaphore_fd"},
        {"timeline", "OPAQUE_FD", VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT, "VK_KHR_external_semaphore_fd"},
        {"fence", "OPAQUE_FD", VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT, "VK_KHR_external_fence_fd"},
        {"fence", "SYNC_FD", VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT, "VK_KHR_external_fence_fd"},
    };
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(physical, &properties);
    for (HandleType& type : types) {
        const uint32_t neededVersion = type.object == "timeline" ? VK_API_VERSION_1_2 : VK_API_VERSION_1_1;
        if (properties.apiVersion < neededVersion || !supportsExtension(physical, type.extension)) continue;
        (type.object == "memory"  ? askAboutMemory
         : type.object == "fence" ? askAboutFences
                                  : askAboutSemaphores)(physical, type);
    }
    std::erase_if(types, [](const HandleType& type) { return !type.importable && !type.exportable; });
    return types;
}

Device::Device(VkPhysicalDevice physicalDevice, const HandleType& type)
    : physical(physicalDevice), queueFamily(firstFamilyThatCopies(physical)) {
    const float priority = 1;
    const VkDeviceQueueCreateInfo queues{
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, queueFamily, 1, &priority};
    const VkPhysicalDeviceTimelineSemaphoreFeatures timeline{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, nullptr, VK_TRUE};
    const char* extensions[] = {type.extension, "VK_KHR_external_memory_fd"};
    const VkDeviceCreateInfo info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  type.object == "timeline" ? &timeline : nullptr,
                                  0,
                                  1,
                                  &queues,
                                  0,
                                  nullptr,
                                  type.name == "DMA_BUF" ? 2u : 1u,
                                  extensions};
    REQUIRE(vkCreateDevice, physical, &info, nullptr, &handle);
    vkGetDeviceQueue(handle, queueFamily, 0, &queue);
}

Device::~Device() { vkDestroyDevice(handle, nullptr); }

void Device::submit(VkSubmitInfo batch, VkFence fence) const {
    batch.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO;
    REQUIRE(vkQueueSubmit, queue, 1, &batch, fence);
}
