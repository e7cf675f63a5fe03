#pragma once

#include <functional>
#include <memory>

#include "device.h"

/// One way to share a payload: memory with a pattern in it, or a signal. It destroys what it made, latest first.
class Sharing {
  public:
    Sharing(const Device& device, const HandleType& type) : device_(device), type_(type) {}
    Sharing(const Sharing&) = delete;
    Sharing& operator=(const Sharing&) = delete;

    virtual ~Sharing() {
        vkDeviceWaitIdle(device_.handle);
        for (auto destroy = destroyers_.rbegin(); destroy != destroyers_.rend(); ++destroy) (*destroy)();
    }

    /// Makes an object, gives it a payload, and exports it.
    virtual int exportPayload() = 0;

    /// Into a new object.
    virtual VkResult import(int fd) = 0;

    /// Whether the last object to import has the payload.
    virtual bool hasPayload() = 0;

  protected:
    template <class Handle>
    Handle own(Handle handle, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
        destroyers_.push_back([=, device = device_.handle] { destroy(device, handle, nullptr); });
        return handle;
    }

    const Device& device_;
    const HandleType& type_;

  private:
    std::vector<std::function<void()>> destroyers_;
};

std::unique_ptr<Sharing> shareMemory(const Device& device, const HandleType& type);
std::unique_ptr<Sharing> shareSemaphore(const Device& device, const HandleType& type);
std::unique_ptr<Sharing> shareFence(const Device& device, const HandleType& type);
