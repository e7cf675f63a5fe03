// What the producer and the consumer agree on. Both need a driver with dma-bufs, DRM modifiers and sync files.
#pragma once

#include <sys/socket.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

#include <bit>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iterator>

inline constexpr uint32_t width = 1000;
inline constexpr uint32_t height = 600;
inline constexpr uint64_t linearModifier = 0;
inline constexpr int frameCount = 60;

inline void require(bool holds, const char* step) {
    if (holds) return;
    std::fprintf(stderr, "%s failed\n", step);
    std::exit(EXIT_FAILURE);
}

#define CHECK(call) require((call) >= VK_SUCCESS, #call)
#define EXTENSION(gpu, name) reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr((gpu).device, #name))

/// A message of one number, with one descriptor attached.
class Parcel {
  public:
    static void send(int socket, int fd, uint64_t number) {
        Parcel parcel;
        parcel.number_ = number;
        cmsghdr* header = CMSG_FIRSTHDR(&parcel.message_);
        header->cmsg_len = CMSG_LEN(sizeof fd);
        header->cmsg_level = SOL_SOCKET;
        header->cmsg_type = SCM_RIGHTS;
        std::memcpy(CMSG_DATA(header), &fd, sizeof fd);
        require(sendmsg(socket, &parcel.message_, 0) > 0, "sendmsg");
    }

    static int receive(int socket, uint64_t* number = nullptr) {
        Parcel parcel;
        require(recvmsg(socket, &parcel.message_, MSG_CMSG_CLOEXEC) > 0 && parcel.message_.msg_controllen > 0,
                "recvmsg");
        if (number != nullptr) *number = parcel.number_;
        int fd = -1;
        std::memcpy(&fd, CMSG_DATA(reinterpret_cast<cmsghdr*>(parcel.control_)), sizeof fd);
        return fd;
    }

  private:
    uint64_t number_ = 0;
    iovec data_{&number_, sizeof number_};
    alignas(cmsghdr) char control_[CMSG_SPACE(sizeof(int))]{};
    msghdr message_{nullptr, 0, &data_, 1, control_, sizeof control_, 0};
};

/// The first GPU, with one queue.
struct Gpu {
    VkInstance instance = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;

    Gpu() {
        const VkApplicationInfo application{
            VK_STRUCTURE_TYPE_APPLICATION_INFO, nullptr, nullptr, 0, nullptr, 0, VK_API_VERSION_1_2};
        const VkInstanceCreateInfo instanceInfo{
            VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, nullptr, 0, &application, 0, nullptr, 0, nullptr};
        CHECK(vkCreateInstance(&instanceInfo, nullptr, &instance));
        uint32_t count = 1;
        VkPhysicalDevice physical = VK_NULL_HANDLE;
        CHECK(vkEnumeratePhysicalDevices(instance, &count, &physical));

        const float priority = 1;
        const VkDeviceQueueCreateInfo queueInfo{
            VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
        const char* extensions[] = {
            VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME, VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME,
            VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME, VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME};
        const VkDeviceCreateInfo deviceInfo{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                            nullptr,
                                            0,
                                            1,
                                            &queueInfo,
                                            0,
                                            nullptr,
                                            std::size(extensions),
                                            extensions,
                                            nullptr};
        CHECK(vkCreateDevice(physical, &deviceInfo, nullptr, &device));
        vkGetDeviceQueue(device, 0, 0, &queue);
    }

    Gpu(const Gpu&) = delete;

    ~Gpu() {
        vkDestroyDevice(device, nullptr);
        vkDestroyInstance(instance, nullptr);
    }

    /// `layout` is a list of modifiers to choose from, or one modifier with its planes.
    VkImage createImage(const void* layout) const {
        const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, layout,
                                                       VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
        VkImageCreateInfo info{};
        info.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO;
        info.pNext = &external;
        info.imageType = VK_IMAGE_TYPE_2D;
        info.format = VK_FORMAT_B8G8R8A8_UNORM;
        info.extent = {width, height, 1};
        info.mipLevels = info.arrayLayers = 1;
        info.samples = VK_SAMPLE_COUNT_1_BIT;
        info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        info.usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
        VkImage image = VK_NULL_HANDLE;
        CHECK(vkCreateImage(device, &info, nullptr, &image));
        return image;
    }

    VkMemoryRequirements requirementsOf(VkImage image) const {
        VkMemoryRequirements requirements{};
        vkGetImageMemoryRequirements(device, image, &requirements);
        return requirements;
    }

    VkSemaphore createSemaphore(const void* pNext) const {
        const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, pNext, 0};
        VkSemaphore semaphore = VK_NULL_HANDLE;
        CHECK(vkCreateSemaphore(device, &info, nullptr, &semaphore));
        return semaphore;
    }
};

inline uint32_t firstTypeIn(uint32_t memoryTypeBits) { return static_cast<uint32_t>(std::countr_zero(memoryTypeBits)); }
