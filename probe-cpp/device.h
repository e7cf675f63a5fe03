#pragma once

#include <vulkan/vulkan_core.h>

#include <string>
#include <vector>

/// Ends a step early. `text` starts with a word that cli/probe/steps.ts knows, and a colon.
struct Outcome {
    std::string text;
};

std::string nameOf(VkResult result);
void require(VkResult result, const char* call);
#define REQUIRE(function, ...) require(function(__VA_ARGS__), #function)

#define DEVICE_FUNCTION(device, name) const auto name = reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr(device, #name))

struct HandleType {
    /// "memory", "semaphore", "timeline" or "fence"
    std::string object;
    /// "OPAQUE_FD"
    std::string name;
    uint32_t bit;
    const char* extension;
    bool importable = false;
    bool exportable = false;
};

/// Empty if there is no driver. The instance lasts as long as the process.
std::vector<VkPhysicalDevice> physicalDevices();

bool supportsExtension(VkPhysicalDevice physical, const char* name);

/// Those that the device can import or export.
std::vector<HandleType> handleTypesOf(VkPhysicalDevice physical);

inline constexpr VkBufferUsageFlags bufferUsage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;

/// A device with what one handle type needs.
struct Device {
    Device(VkPhysicalDevice physicalDevice, const HandleType& type);
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device();

    void submit(VkSubmitInfo batch, VkFence fence = VK_NULL_HANDLE) const;

    VkPhysicalDevice physical;
    VkDevice handle = VK_NULL_HANDLE;
    uint32_t queueFamily = 0;
    VkQueue queue = VK_NULL_HANDLE;
};
