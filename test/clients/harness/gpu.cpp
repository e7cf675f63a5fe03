#include "harness/gpu.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

VkBool32 printMessage(VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                      const VkDebugUtilsMessengerCallbackDataEXT* data, void* gpu) {
    // Only vkfd's messages end with a fix. The Khronos layer's, when it is there too, must not stop the call.
    const bool isOurs = std::strstr(data->pMessage, "\nFix: ") != nullptr;
    std::printf("%s %s\n%s\n", isOurs ? "CALLBACK" : "OTHER LAYER", data->pMessageIdName, data->pMessage);
    if (isOurs) ++static_cast<Gpu*>(gpu)->messages;
    return isOurs;
}

std::vector<const char*> deviceExtensionsOf(VkPhysicalDevice physical, const GpuOptions& options) {
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> offered(count);
    vkEnumerateDeviceExtensionProperties(physical, nullptr, &count, offered.data());

    std::vector<const char*> enabled = options.deviceExtensions;
    for (const char* name : {"VK_KHR_external_memory_fd", "VK_KHR_external_semaphore_fd", "VK_KHR_external_fence_fd",
                             "VK_EXT_external_memory_dma_buf", "VK_EXT_image_drm_format_modifier"}) {
        const bool isOffered = std::any_of(offered.begin(), offered.end(), [&](const auto& each) {
            return std::strcmp(each.extensionName, name) == 0;
        });
        if (isOffered && (options.without == nullptr || std::strstr(name, options.without) == nullptr))
            enabled.push_back(name);
    }
    return enabled;
}

}  // namespace

bool accept(VkResult result, const char* file, int line) {
    if (result != VK_SUCCESS && !(faulty && result == VK_ERROR_VALIDATION_FAILED_EXT))
        failCase(file, line, "VkResult " + std::to_string(result));
    return result == VK_SUCCESS;
}

void quirks(const char* list) { setenv("VKFD_TEST_DRIVER", list, 1); }

void useDriver(const std::string& rig) {
    const char* manifest = std::getenv(("VKFD_TEST_MANIFEST_" + rig).c_str());
    EXPECT(manifest != nullptr);
    setenv("VK_DRIVER_FILES", manifest, 1);
}

VkDebugUtilsMessengerCreateInfoEXT messengerInfo(PFN_vkDebugUtilsMessengerCallbackEXT callback, void* userData) {
    return {S_TYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
            nullptr,
            0,
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
            callback,
            userData};
}

void listen(Gpu& gpu, const VkDebugUtilsMessengerCreateInfoEXT& info) {
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    OK(INSTANCE_FUNCTION(gpu, vkCreateDebugUtilsMessengerEXT)(gpu.instance, &info, nullptr, &messenger));
    gpu.atEnd([&gpu, messenger] {
        INSTANCE_FUNCTION(gpu, vkDestroyDebugUtilsMessengerEXT)(gpu.instance, messenger, nullptr);
    });
}

Gpu::Gpu(const GpuOptions& options) {
    createInstance(options);
    if (options.hasCallback) {
        const auto info = messengerInfo(printMessage, this);
        OK(INSTANCE_FUNCTION(*this, vkCreateDebugUtilsMessengerEXT)(instance, &info, nullptr, &messenger_));
    }
    createDevice(options);
}

Gpu::~Gpu() {
    vkDeviceWaitIdle(device);
    while (!cleanUps_.empty()) dropLast();
    vkDestroyDevice(device, nullptr);
    INSTANCE_FUNCTION(*this, vkDestroyDebugUtilsMessengerEXT)(instance, messenger_, nullptr);
    vkDestroyInstance(instance, nullptr);
}

void Gpu::dropLast() {
    cleanUps_.back()();
    cleanUps_.pop_back();
}

void Gpu::name(VkObjectType type, const void* handle, const char* text) const {
    const VkDebugUtilsObjectNameInfoEXT info{S_TYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT), nullptr, type,
                                             reinterpret_cast<uintptr_t>(handle), text};
    OK(INSTANCE_FUNCTION(*this, vkSetDebugUtilsObjectNameEXT)(device, &info));
}

void Gpu::createInstance(const GpuOptions& options) {
    // Some loaders ignore the order in VK_INSTANCE_LAYERS, so a test that stacks layers names them here.
    std::vector<const char*> layers;
    for (const char* variable : {"VKFD_TEST_UPPER_LAYER", "VKFD_TEST_LOWER_LAYER"}) {
        if (const char* layer = std::getenv(variable)) layers.push_back(layer);
    }
    std::vector<const char*> extensions = options.instanceExtensions;
    extensions.push_back("VK_EXT_debug_utils");
    const VkApplicationInfo application{.sType = S_TYPE(APPLICATION_INFO), .apiVersion = options.apiVersion};
    const VkInstanceCreateInfo info{S_TYPE(INSTANCE_CREATE_INFO),
                                    options.instanceNext,
                                    0,
                                    &application,
                                    static_cast<uint32_t>(layers.size()),
                                    layers.data(),
                                    static_cast<uint32_t>(extensions.size()),
                                    extensions.data()};
    OK(vkCreateInstance(&info, nullptr, &instance));
}

void Gpu::createDevice(const GpuOptions& options) {
    uint32_t count = 4;
    VkPhysicalDevice all[4];
    OK(vkEnumeratePhysicalDevices(instance, &count, all));
    std::vector<VkPhysicalDevice> members(options.physicalIndices.size());
    std::transform(options.physicalIndices.begin(), options.physicalIndices.end(), members.begin(),
                   [&](uint32_t index) { return all[index]; });
    physical = members.front();

    VkDeviceGroupDeviceCreateInfo group{S_TYPE(DEVICE_GROUP_DEVICE_CREATE_INFO), nullptr,
                                        static_cast<uint32_t>(members.size()), members.data()};
    VkPhysicalDeviceSynchronization2Features submit2{S_TYPE(PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES),
                                                     members.size() > 1 ? &group : nullptr, VK_TRUE};
    VkPhysicalDeviceTimelineSemaphoreFeatures timeline{S_TYPE(PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES), &submit2,
                                                       VK_TRUE};
    VkPhysicalDeviceFeatures features{};
    vkGetPhysicalDeviceFeatures(physical, &features);

    uint32_t familyCount = 1;
    VkQueueFamilyProperties family{};
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &familyCount, &family);
    const float priorities[] = {1, 1};
    const VkDeviceQueueCreateInfo queues{S_TYPE(DEVICE_QUEUE_CREATE_INFO), nullptr,   0, 0,
                                         std::min(family.queueCount, 2u),  priorities};
    const std::vector<const char*> extensions = deviceExtensionsOf(physical, options);
    const VkDeviceCreateInfo info{
        S_TYPE(DEVICE_CREATE_INFO), &timeline, 0, 1, &queues, 0, nullptr, static_cast<uint32_t>(extensions.size()),
        extensions.data(),          &features};
    OK(vkCreateDevice(physical, &info, nullptr, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
}
