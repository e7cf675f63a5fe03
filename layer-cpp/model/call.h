#pragma once

#include <cerrno>
#include <new>

#include "base/typed_slots.h"
#include "model/device.h"

namespace vkfd {

/// One intercepted call, or one event outside Vulkan: where it happens, and what has come of it so far.
class Call {
  public:
    Call(const char* name, VkInstance instance);
    Call(const char* name, VkPhysicalDevice physical);
    Call(const char* name, VkDevice device);
    Call(const char* name, VkQueue queue, Occasion occasion = Occasion::inVulkanCall);
    Call(const char* name, VkCommandBuffer commands);
    Call(const char* name, Audience audience, Occasion occasion);

    const char* name() const { return name_; }
    Occasion occasion() const { return occasion_; }

    /// These two are there unless the call is skipped.
    Instance& instance() const { return *instance_; }
    Device& device() const { return *device_; }
    Instance* findInstance() const { return instance_; }
    Device* findDevice() const { return device_; }
    const PhysicalDevice* findPhysicalDevice() const;
    uint64_t queue() const { return queue_; }
    /// The device or physical device that the call is made on.
    Object dispatcher() const;

    Reporter& reporter() const { return *reporter_; }
    const Settings& settings() const { return reporter_->settings(); }
    Audience audience() const;

    bool follows(Topic topic) const { return device_ != nullptr ? device_->follows(topic) : instance_ != nullptr; }
    uint32_t apiVersion() const;
    bool enables(std::string_view extension) const;
    /// Whether a bit, an enumerator or a place for a struct may be valid although the registry lacks it.
    bool mayUseUnknownApi() const;

    bool isChecked() const { return reporter_ != nullptr && (device_ == nullptr || device_->follows(Topic::scope)); }
    /// With a dispatchable handle that the layer does not know, there is nowhere to call down to.
    bool isSkipped() const { return isSkipped_ || instance_ == nullptr; }
    void skip() { isSkipped_ = true; }
    unsigned faultCount() const { return faultCount_; }
    void countFault() { ++faultCount_; }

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
            ranOutOfMemory();
        }
        errno = error;
    }

    /// What `read` gives for the device's state, or unknown where the call has no device.
    auto ask(const auto& read) const -> decltype(read(std::declval<DeviceState&>())) {
        if (device_ == nullptr) return {};
        return device_->state.with(read);
    }

    auto update(const auto& change) const { return device_->state.with(change); }

    NamedObject named(Object object) const;

    /// What one step of a feature leaves for a later step of the same call. The first use of a type may allocate.
    template <class Note>
    Note& note() {
        return notes_.get<Note>();
    }

    template <class Note>
    Note* findNote() const {
        return notes_.find<Note>();
    }

    /// Says that a fact was answered in a cheap way that may clear the call, but not accuse it.
    /// `verify` gets the sure answer, and says whether there was one to get.
    void answeredProvisionally(bool (*verify)(Call&)) { verify_ = verify; }
    /// True if an answer may have changed.
    bool verifyAnswers() { return verify_ != nullptr && std::exchange(verify_, nullptr)(*this); }

  private:
    Call(const char* name, Instance* instance, Device* device);
    void ranOutOfMemory();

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
    bool (*verify_)(Call&) = nullptr;
    /// With room for those of a valid import.
    TypedSlots<1536> notes_;
};

}  // namespace vkfd
