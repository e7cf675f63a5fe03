#pragma once

#include <atomic>
#include <memory>
#include <unordered_map>

#include "base/guarded.h"
#include "generated/settings.h"
#include "report/callback.h"
#include "report/outputs.h"

namespace vkfd {

/// Callbacks may only run inside a Vulkan call, on its thread, and some findings are made elsewhere.
enum class Occasion : uint8_t { inVulkanCall, besideVulkanCall, betweenVulkanCalls, atExit };

/// Where a finding is to go, given how many like it came before.
struct Admission {
    bool isWritten = false;
    bool isShown = false;
    bool isLastWritten = false;
    bool isLastShown = false;
    std::string test;

    bool isWanted() const { return isWritten || isShown; }
};

/// Where one instance's findings go. It outlives the instance while a descriptor may still be misused or leaked.
class Reporter {
  public:
    Reporter(Settings settings, const VkInstanceCreateInfo& info);

    const Settings& settings() const { return settings_; }
    /// Null outside `vkfd run`.
    Channel* channel() const { return outputs_->channel(); }

    /// The test that the runner last said it was starting, or nothing.
    std::string currentTest() const;

    void addCallback(const Callback& callback);
    void removeCallback(Object handle);

    /// From here on only the callbacks chained to VkInstanceCreateInfo are live, and then none.
    void beginDestroyingInstance();
    void endDestroyingInstance();

    /// Counts a fault. Unless it is wanted, the finding need not be made.
    Admission admit(const Occurrence& occurrence, Occasion occasion);

    /// Whether the settings alone keep a call with this fault from the driver.
    bool skips(const Occurrence& occurrence) const;

    /// True if a callback asks to skip the call.
    bool report(Finding finding, const Admission& admission, Occasion occasion);

    /// Says, once in the process, that checks are off. That is no finding, and reaches no callback.
    void notice(const std::string& what, const std::string& why) const;

    /// Gives callbacks what was found between Vulkan calls.
    void deliverWaiting();
    bool hasWaiting() const { return hasWaiting_.load(std::memory_order_relaxed); }
    /// For when no call will come.
    void logWaiting();

  private:
    struct Waiting {
        Finding finding;
        bool isLast;
        bool wasLogged;
        unsigned forkDepth = vkfd::forkDepth();
    };

    struct Tally {
        uint64_t count = 0;
        std::string lastTest;
    };

    struct State {
        std::vector<Callback> callbacks;
        std::unordered_map<const Message*, Tally> tallies;
        std::vector<Waiting> waiting;
    };

    bool isMuted(const Occurrence& occurrence) const;
    bool does(uint32_t action) const { return (settings_.debugAction & action) != 0; }
    uint64_t shownLimit() const;
    uint64_t writtenLimit() const;
    bool hasCallback();
    bool deliver(const Finding& finding, bool isLast);
    void wait(Waiting waiting);
    void logInstead(const Waiting& waiting) const;
    std::vector<Waiting> takeWaiting();

    const Settings settings_;
    const std::shared_ptr<const Outputs> outputs_;
    std::unique_ptr<HeldFile> testLog_;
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
