#pragma once

#include "harness/gpu.h"

inline constexpr auto opaqueSemaphore = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
inline constexpr auto syncFdSemaphore = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT;
inline constexpr auto win32Semaphore = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_WIN32_BIT;
inline constexpr auto opaqueFence = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT;
inline constexpr auto syncFdFence = VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT;
inline constexpr auto win32Fence = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_WIN32_BIT;
inline constexpr VkFlags permanently = 0;
inline constexpr VkFlags temporarily = VK_SEMAPHORE_IMPORT_TEMPORARY_BIT;
static_assert(temporarily == VK_FENCE_IMPORT_TEMPORARY_BIT);

VkSemaphore createSemaphore(Gpu& gpu, VkExternalSemaphoreHandleTypeFlags exportable = 0,
                            VkSemaphoreType type = VK_SEMAPHORE_TYPE_BINARY, VkSemaphoreCreateFlags flags = 0);
VkSemaphore createTimeline(Gpu& gpu, VkExternalSemaphoreHandleTypeFlags exportable = 0);
VkFence createFence(Gpu& gpu, VkExternalFenceHandleTypeFlags exportable = 0, bool isSignaled = false);

/// -1 if the layer stopped it.
int exportFd(const Gpu& gpu, VkSemaphore semaphore, VkExternalSemaphoreHandleTypeFlagBits type);
int exportFd(const Gpu& gpu, VkFence fence, VkExternalFenceHandleTypeFlagBits type);

VkResult tryImport(const Gpu& gpu, VkSemaphore semaphore, int fd, VkExternalSemaphoreHandleTypeFlagBits type,
                   VkFlags flags);
VkResult tryImport(const Gpu& gpu, VkFence fence, int fd, VkExternalFenceHandleTypeFlagBits type, VkFlags flags);

/// Closes the descriptor if the layer stopped the import.
void importFd(const Gpu& gpu, auto object, int fd, auto type, VkFlags flags = permanently) {
    if (!OK(tryImport(gpu, object, fd, type, flags))) close(fd);
}

/// The descriptor of a new semaphore or fence.
int newOpaqueSemaphoreFd(Gpu& gpu, VkSemaphoreType type = VK_SEMAPHORE_TYPE_BINARY);
int newOpaqueFenceFd(Gpu& gpu);
/// A real one, not -1.
int newSyncFile(Gpu& gpu);

struct Point {
    Point(VkSemaphore of, uint64_t at = 0) : semaphore(of), value(at) {}

    VkSemaphore semaphore;
    uint64_t value;
};

enum class Via { submit, submit2, bindSparse };

struct Batch {
    std::vector<Point> waits;
    std::vector<Point> signals;
    VkFence fence = VK_NULL_HANDLE;
    VkCommandBuffer commands = VK_NULL_HANDLE;
    Via via = Via::submit;
    VkQueue queue = VK_NULL_HANDLE;
    const void* next = nullptr;
};

VkResult trySubmit(const Gpu& gpu, const Batch& batch);
void submit(const Gpu& gpu, const Batch& batch);
void signalOnHost(const Gpu& gpu, Point point);
void waitFor(const Gpu& gpu, VkFence fence);
void waitFor(const Gpu& gpu, Point point);

VkCommandBuffer beginCommands(Gpu& gpu);

/// Holds a queue up until it is opened, at the latest when it goes out of scope.
class Gate {
  public:
    explicit Gate(Gpu& gpu) : gpu_(gpu), timeline_(createTimeline(gpu)) {}
    ~Gate() { open(); }

    operator Point() const { return {timeline_, 1}; }
    void open();

  private:
    Gpu& gpu_;
    VkSemaphore timeline_;
    bool isOpen_ = false;
};

/// The same, but inside a command buffer, where the layer cannot see why the work does not finish.
class Stall {
  public:
    explicit Stall(Gpu& gpu);
    ~Stall() { release(); }

    void release() const { vkSetEvent(gpu_.device, event_); }

    VkCommandBuffer commands;

  private:
    Gpu& gpu_;
    VkEvent event_ = VK_NULL_HANDLE;
};

/// A swapchain with no window.
class Presenter {
  public:
    static GpuOptions options();
    explicit Presenter(Gpu& gpu);

    uint32_t acquire(VkSemaphore semaphore, VkFence fence = VK_NULL_HANDLE) const;
    void present(uint32_t image, VkSemaphore ready) const;

    /// For each image, commands that make it fit to present.
    std::vector<VkCommandBuffer> transitions;

  private:
    Gpu& gpu_;
    VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
};
