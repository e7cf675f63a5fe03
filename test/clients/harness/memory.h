#pragma once

#include "harness/gpu.h"

inline constexpr auto opaqueMemory = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
inline constexpr auto dmaBuf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
inline constexpr auto win32Memory = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_WIN32_BIT;
inline constexpr VkDeviceSize usualSize = 65536;

/// `type` when the condition holds, else no handle type.
constexpr uint32_t onlyIf(bool condition, uint32_t type) { return condition ? type : 0; }

struct Allocation {
    VkExternalMemoryHandleTypeFlags exportable = 0;
    VkDeviceSize size = usualSize;
    uint32_t typeIndex = 0;
    VkImage image = VK_NULL_HANDLE;
    VkBuffer buffer = VK_NULL_HANDLE;
    const void* next = nullptr;
};

VkResult tryAllocate(const Gpu& gpu, const Allocation& allocation, VkDeviceMemory* memory);
VkDeviceMemory allocate(Gpu& gpu, const Allocation& allocation = {});

/// -1 if the layer stopped it.
int exportMemory(const Gpu& gpu, VkDeviceMemory memory, VkExternalMemoryHandleTypeFlagBits type = opaqueMemory);

/// Allocates exportable memory and exports it.
int exportNewMemory(Gpu& gpu, Allocation allocation = {}, VkExternalMemoryHandleTypeFlagBits type = opaqueMemory);

VkResult tryImportMemory(Gpu& gpu, int fd, Allocation allocation = {},
                         VkExternalMemoryHandleTypeFlagBits type = opaqueMemory, VkDeviceMemory* memory = nullptr);

/// Closes the descriptor if the layer stopped the import.
VkDeviceMemory importMemory(Gpu& gpu, int fd, const Allocation& allocation = {},
                            VkExternalMemoryHandleTypeFlagBits type = opaqueMemory);

/// Gives the memory types that the descriptor allows.
uint32_t queryFd(const Gpu& gpu, int fd, VkExternalMemoryHandleTypeFlagBits type = dmaBuf);
uint32_t firstTypeFor(const Gpu& gpu, int dmaBufFd);

VkBufferCreateInfo bufferInfo(VkDeviceSize size = 4096);
VkImageCreateInfo imageInfo(uint32_t width = 32);
VkBuffer createBuffer(Gpu& gpu, VkExternalMemoryHandleTypeFlags types, VkBufferCreateInfo info = bufferInfo());
VkImage createImage(Gpu& gpu, VkExternalMemoryHandleTypeFlags types, VkImageCreateInfo info = imageInfo());

VkDeviceSize requiredSize(const Gpu& gpu, VkBuffer buffer);
VkDeviceSize requiredSize(const Gpu& gpu, VkImage image, const void* next = nullptr);

/// With vkBind*Memory, or with vkBind*Memory2.
enum class Form { plain, withInfo };
void bind(const Gpu& gpu, Form form, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset = 0);
void bind(const Gpu& gpu, Form form, VkImage image, VkDeviceMemory memory, VkDeviceSize offset = 0,
          const void* next = nullptr);
