#pragma once

#include <unistd.h>
#include <vulkan/vulkan.h>

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "harness/case.h"

#define S_TYPE(name) VK_STRUCTURE_TYPE_##name

/// The call must succeed, or in a faulty run be stopped by the layer. Gives whether it succeeded.
#define OK(...) accept(__VA_ARGS__, __FILE__, __LINE__)
bool accept(VkResult result, const char* file, int line);

#define DEVICE_FUNCTION(gpu, name) reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr((gpu).device, #name))
#define INSTANCE_FUNCTION(gpu, name) reinterpret_cast<PFN_##name>(vkGetInstanceProcAddr((gpu).instance, #name))

/// Sets the test driver's quirks.
void quirks(const char* list);

/// Makes later instances in this process use another driver, by the name of its rig.
void useDriver(const std::string& rig);

struct GpuOptions {
    uint32_t apiVersion = VK_API_VERSION_1_3;
    /// Every extension that concerns descriptors is enabled if the driver has it, unless its name contains this.
    const char* without = nullptr;
    std::vector<const char*> instanceExtensions;
    std::vector<const char*> deviceExtensions;
    const void* instanceNext = nullptr;
    /// More than one makes a device group.
    std::vector<uint32_t> physicalIndices{0};
    /// The default prints each message and asks to skip the call, as drivers hang on some faulty ones.
    bool hasCallback = true;
};

/// An instance and a device, which destroy what was made through them.
class Gpu {
  public:
    explicit Gpu(const GpuOptions& options = {});
    Gpu(const Gpu&) = delete;
    Gpu& operator=(const Gpu&) = delete;
    ~Gpu();

    /// Runs before the device is destroyed, latest first.
    void atEnd(std::function<void()> cleanUp) { cleanUps_.push_back(std::move(cleanUp)); }

    template <class Handle>
    Handle own(Handle handle, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
        atEnd([=, this] { destroy(device, handle, nullptr); });
        return handle;
    }

    /// Destroys the object that was made last.
    void dropLast();

    void name(VkObjectType type, const void* handle, const char* text) const;

    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;
    /// How many messages the default callback has had.
    std::atomic<int> messages = 0;

  private:
    void createInstance(const GpuOptions& options);
    void createDevice(const GpuOptions& options);

    VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
    std::vector<std::function<void()>> cleanUps_;
};

VkDebugUtilsMessengerCreateInfoEXT messengerInfo(PFN_vkDebugUtilsMessengerCallbackEXT callback,
                                                 void* userData = nullptr);

/// Adds a messenger that lasts as long as the device.
void listen(Gpu& gpu, const VkDebugUtilsMessengerCreateInfoEXT& info);

/// A struct from a future version of Vulkan.
inline const VkBaseInStructure unknownStruct{static_cast<VkStructureType>(1999999000), nullptr};
