#pragma once

#include <cerrno>
#include <concepts>
#include <memory>
#include <new>

#include "checking/path.h"
#include "model/device.h"
#include "model/notes.h"

namespace vkfd {

/// One intercepted call, or one event outside Vulkan: its context, and the evaluation of rules on it.
class Call {
  public:
    Call(const char* name, VkInstance instance);
    Call(const char* name, VkPhysicalDevice physical);
    Call(const char* name, VkDevice device);
    Call(const char* name, VkQueue queue);
    Call(const char* name, Audience audience, Occasion occasion);
    ~Call();

    const char* name() const { return name_; }
    /// These two are there unless the call is skipped.
    Instance& instance() const { return *instance_; }
    Device& device() const { return *device_; }
    Device* findDevice() const { return device_; }
    const PhysicalDevice* findPhysicalDevice() const;
    uint64_t queue() const { return queue_; }
    const Settings& settings() const { return reporter_->settings(); }
    Audience audience() const;
    CallNotes& notes();
    CallNotes* findNotes() const { return notes_.get(); }

    bool follows(Topic topic) const { return device_ != nullptr ? device_->follows(topic) : instance_ != nullptr; }
    uint32_t apiVersion() const;
    bool enables(std::string_view extension) const;
    bool mayUseUnknownApi() const;

    bool isChecked() const { return reporter_ != nullptr && (device_ == nullptr || device_->follows(Topic::scope)); }
    /// With a dispatchable handle that the layer does not know, there is nowhere to call down to.
    bool isSkipped() const { return isSkipped_ || instance_ == nullptr; }
    unsigned faultCount() const { return faultCount_; }

    void returned(VkResult result) {
        result_ = result;
        if (result == VK_ERROR_DEVICE_LOST && device_ != nullptr) device_->isLost = true;
    }
    Known<VkResult> result() const { return result_; }
    bool succeeded() const { return result_ == VK_SUCCESS; }

    /// Runs the layer's own work, so that the program sees neither its `errno` nor its lack of memory.
    void guard(const auto& work) {
        const int error = errno;
        try {
            work();
        } catch (const std::bad_alloc&) {
            if (device_ != nullptr) device_->hasMissedCalls = true;
        }
        errno = error;
    }

    /// What `read` gives for the device's state, or unknown where the call has no device.
    auto ask(const auto& read) const -> decltype(read(std::declval<DeviceState&>())) {
        if (device_ == nullptr) return {};
        return device_->state.with(read);
    }

    // Rules are plain C++ expressions. A fact that is unknown reads as zero, and spoils the expression that read it.

    template <class T>
    T read(Known<T> fact) {
        if (!fact) spoil();
        return fact ? *std::move(fact) : T();
    }

    /// Some facts are always known.
    bool read(std::same_as<bool> auto fact) { return fact; }

    template <class T>
    const T& read(const T* pointer) {
        static constexpr T zeros{};
        if (pointer == nullptr) spoil();
        return pointer != nullptr ? *pointer : zeros;
    }

    void spoil() { isSpoiled_ = true; }
    bool exchangeSpoiled(bool isSpoiled) { return std::exchange(isSpoiled_, isSpoiled); }

    bool knows(const auto& expression) {
        const bool outer = exchangeSpoiled(false);
        static_cast<void>(expression());
        return !exchangeSpoiled(outer);
    }

    /// Whether the condition is known to be true.
    bool breaks(const auto& condition) {
        do {
            isSpoiled_ = false;
            if (!condition() || isSpoiled_) return false;
        } while (rereadRecalledOrigin());
        return true;
    }

    void forEach(const auto& list, const auto& visit) {
        isSpoiled_ = false;
        const auto items = list();
        if (isSpoiled_) return;
        for (size_t index = 0; const auto& item : items) visit(item, index++);
    }

    /// Counts the fault, and says whether anyone wants to hear of it.
    bool admit(const Message& message);
    void report(const Message& message, const Path& field, std::initializer_list<Object> objects,
                std::string_view found, const char* fix);

    NamedObject named(Object object) const;

  private:
    void enterVulkan();
    bool rereadRecalledOrigin();

    const char* name_;
    Instance* instance_ = nullptr;
    Device* device_ = nullptr;
    VkPhysicalDevice physical_ = VK_NULL_HANDLE;
    uint64_t queue_ = 0;
    Reporter* reporter_ = nullptr;
    /// Keeps the reporter alive where no instance does.
    Audience audience_;
    Occasion occasion_ = Occasion::inVulkanCall;
    Known<VkResult> result_;
    unsigned faultCount_ = 0;
    bool isSkipped_ = false;
    bool isSpoiled_ = false;
    std::unique_ptr<CallNotes> notes_;
};

}  // namespace vkfd
