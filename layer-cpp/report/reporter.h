#pragma once

#include <atomic>
#include <memory>
#include <unordered_map>

#include "base/guarded.h"
#include "generated/settings.h"
#include "report/callback.h"

namespace vkfd {

/// Callbacks may only run inside a Vulkan call, and some findings are made outside one.
enum class Occasion : uint8_t { inVulkanCall, betweenVulkanCalls, atExit };

/// Where one instance's findings go. It outlives the instance while a descriptor may still be misused or leaked.
class Reporter {
  public:
    Reporter(Settings settings, const VkInstanceCreateInfo& info);

    const Settings& settings() const { return settings_; }

    void addCallback(const Callback& callback);
    void removeCallback(Object handle);

    /// From here on only the callbacks chained to VkInstanceCreateInfo are live, and then none.
    void beginDestroyingInstance();
    void endDestroyingInstance();

    /// False if the finding would go nowhere, so that it need not be made.
    bool wants(const Message& message, Severity severity);

    /// Whether the settings alone keep a call with this finding from the driver.
    bool skips(const Message& message, Severity severity) const;

    /// True if a callback asks to skip the call.
    bool report(Finding finding, Occasion occasion);

    /// Gives callbacks what was found between Vulkan calls.
    void deliverWaiting();
    bool hasWaiting() const { return hasWaiting_.load(std::memory_order_relaxed); }

  private:
    struct Waiting {
        Finding finding;
        std::string text;
    };

    struct State {
        std::vector<Callback> callbacks;
        std::unordered_map<const Message*, uint64_t> counts;
        std::vector<Waiting> waiting;
    };

    bool isMuted(const Message& message, Severity severity) const;
    uint64_t shownLimit() const;
    uint64_t writtenLimit() const;
    void write(const Finding& finding, bool isLast) const;
    void log(const std::string& text) const;
    bool deliver(const Finding& finding, const std::string& text);

    Settings settings_;
    /// Where `vkfd run` collects the findings of its whole process tree.
    std::string journal_;
    std::vector<Callback> instanceCallbacks_;
    std::atomic<bool> hasWaiting_ = false;
    Guarded<State> state_;
};

/// Whom to tell about a descriptor later, perhaps when its device is gone.
struct Audience {
    std::shared_ptr<Reporter> reporter;
    std::shared_ptr<const DeviceIdentity> device;
};

}  // namespace vkfd
