#include "report/reporter.h"

#include <algorithm>

#include "base/chain.h"
#include "base/json.h"
#include "os/files.h"
#include "os/once.h"
#include "os/process.h"
#include "os/sandbox.h"
#include "report/driver_repeats.h"
#include "report/test_log.h"

namespace vkfd {
namespace {

constexpr uint64_t noLimit = UINT64_MAX;
constexpr size_t maxWaitingFindings = 256;

/// A callback that makes a faulty Vulkan call would otherwise be called again, without end.
thread_local bool isInCallback = false;

bool namesMessage(std::string_view filter, const Message& message) {
    if (equalsIgnoringCase(filter.substr(0, 2), "0x"))
        return parseInteger<uint32_t>(filter.substr(2), 16) == message.number;
    // Callbacks get the number as a signed one.
    if (const auto number = parseInteger<int64_t>(filter)) return static_cast<uint32_t>(*number) == message.number;
    return equalsIgnoringCase(filter, message.id);
}

}  // namespace

Reporter::Reporter(Settings settings, const VkInstanceCreateInfo& info)
    : settings_(std::move(settings)), outputs_(std::make_shared<Outputs>(settings_)) {
    if (!settings_.testLog.empty())
        testLog_ = std::make_unique<HeldFile>(absolutePath(settings_.testLog), HeldFile::Mode::read);
    for (const auto& chained : Chained<VkDebugUtilsMessengerCreateInfoEXT>(info.pNext))
        instanceCallbacks_.push_back({{}, chained});
    for (const auto& chained : Chained<VkDebugReportCallbackCreateInfoEXT>(info.pNext))
        instanceCallbacks_.push_back({{}, chained});
}

std::string Reporter::currentTest() const {
    return testLog_ != nullptr ? lastTestIn(*testLog_, settings_.testPattern) : "";
}

void Reporter::addCallback(const Callback& callback) {
    state_.with([&](State& state) { state.callbacks.push_back(callback); });
}

void Reporter::removeCallback(Object handle) {
    state_.with([&](State& state) {
        const auto found = std::find_if(state.callbacks.begin(), state.callbacks.end(),
                                        [&](const Callback& callback) { return callback.handle == handle; });
        if (found != state.callbacks.end()) state.callbacks.erase(found);
    });
}

void Reporter::beginDestroyingInstance() {
    state_.with([&](State& state) { state.callbacks = std::move(instanceCallbacks_); });
}

void Reporter::endDestroyingInstance() {
    state_.with([](State& state) { state.callbacks.clear(); });
    outputs_->letGo();
    if (testLog_ != nullptr) testLog_->letGo();
}

bool Reporter::isMuted(const Occurrence& occurrence) const {
    const uint32_t flag = occurrence.severity == Severity::error ? report_flags::error : report_flags::warn;
    return (settings_.reportFlags & flag) == 0 ||
           std::any_of(settings_.messageIdFilter.begin(), settings_.messageIdFilter.end(),
                       [&](const std::string& filter) { return namesMessage(filter, occurrence.message); });
}

uint64_t Reporter::shownLimit() const {
    return settings_.enableMessageLimit && settings_.duplicateMessageLimit != 0 ? settings_.duplicateMessageLimit
                                                                                : noLimit;
}

uint64_t Reporter::writtenLimit() const {
    if (!outputs_->keepsFindings()) return 0;
    return settings_.reportLimit != 0 ? settings_.reportLimit : noLimit;
}

Admission Reporter::admit(const Occurrence& occurrence, Occasion occasion) {
    if (isMuted(occurrence)) return {};
    // What is left at exit is no more the last test's than any other's.
    const std::string test = occasion != Occasion::atExit ? currentTest() : "";
    if (occurrence.message.blamesDriver) {
        const uint64_t count = driverRepeats::count(occurrence, test);
        return {count == 1 && writtenLimit() > 0, count <= shownLimit(), false, count == shownLimit(), test};
    }
    return state_.with([&](State& state) -> Admission {
        Tally& tally = state.tallies[&occurrence.message];
        const uint64_t count = ++tally.count;
        // No limit hides that a later test failed too.
        const bool isFirstOfTest = std::exchange(tally.lastTest, test) != test;
        return {count <= writtenLimit() || (isFirstOfTest && writtenLimit() > 0),
                count <= shownLimit() || isFirstOfTest, count >= writtenLimit(), count >= shownLimit(), test};
    });
}

bool Reporter::skips(const Occurrence& occurrence) const {
    return settings_.skipFaultyCalls && occurrence.severity == Severity::error && !isMuted(occurrence);
}

bool Reporter::hasCallback() {
    return state_.with([](State& state) { return !state.callbacks.empty(); });
}

bool Reporter::deliver(const Finding& finding, bool isLast) {
    const std::vector<Callback> callbacks = state_.with([](State& state) { return state.callbacks; });
    const std::string text = callbackText(finding, isLast);
    bool skipsCall = false;
    isInCallback = true;
    for (const Callback& callback : callbacks) skipsCall |= callback.invoke(finding, text);
    isInCallback = false;
    sandbox::forgetAnswer();
    return skipsCall;
}

bool Reporter::report(Finding finding, const Admission& admission, Occasion occasion) {
    finding.microseconds = microsecondsNow();
    finding.label = settings_.label;
    finding.test = admission.test;
    const bool mayReachCallback = occasion == Occasion::inVulkanCall || occasion == Occasion::betweenVulkanCalls;
    const bool callsBack = mayReachCallback && hasCallback() && !isInCallback;
    const bool logsByDefault =
        does(debug_action::VK_DBG_LAYER_ACTION_DEFAULT) && (!callsBack || !settings_.logFilename.empty());
    const bool isLogged = admission.isShown && (logsByDefault || does(debug_action::VK_DBG_LAYER_ACTION_LOG_MSG));
    // Files come first: a callback may well abort.
    if (admission.isWritten) outputs_->write(finding, admission.isLastWritten, isLogged);
    if (admission.isWritten && finding.message->blamesDriver) driverRepeats::keepFirst(finding, outputs_);
    if (!admission.isShown) return false;

    if (isLogged) outputs_->log(logText(finding, admission.isLastShown));
    if (does(debug_action::VK_DBG_LAYER_ACTION_BREAK)) breakIntoDebugger();
    if (!callsBack) return false;
    if (occasion == Occasion::inVulkanCall) return deliver(finding, admission.isLastShown);
    wait({std::move(finding), admission.isLastShown, isLogged});
    return false;
}

void Reporter::notice(const std::string& what, const std::string& why) const {
    const std::string text = "vkfd: notice: " + printable(what + ", because " + why) + "\n";
    if (channel() != nullptr) channel()->tellOnce("notice", jsonObject({{"what", toJson(what)}, {"why", toJson(why)}}));
    if (does(debug_action::VK_DBG_LAYER_ACTION_DEFAULT | debug_action::VK_DBG_LAYER_ACTION_LOG_MSG) &&
        isFirstTime(text))
        outputs_->log(text);
}

void Reporter::wait(Waiting waiting) {
    const bool hasRoom = state_.with([&](State& state) {
        if (state.waiting.size() >= maxWaitingFindings) return false;
        state.waiting.push_back(waiting);
        return true;
    });
    hasWaiting_ = true;
    if (!hasRoom) logInstead(waiting);
}

void Reporter::logInstead(const Waiting& waiting) const {
    // What a forked child inherited is its parent's to tell.
    if (waiting.wasLogged || waiting.forkDepth != forkDepth() || !does(debug_action::VK_DBG_LAYER_ACTION_DEFAULT))
        return;
    outputs_->log(logText(waiting.finding, waiting.isLast));
}

std::vector<Reporter::Waiting> Reporter::takeWaiting() {
    hasWaiting_ = false;
    return state_.with([](State& state) { return std::exchange(state.waiting, {}); });
}

void Reporter::deliverWaiting() {
    if (isInCallback) return;
    if (!hasCallback()) return logWaiting();
    for (const Waiting& waiting : takeWaiting()) deliver(waiting.finding, waiting.isLast);
}

void Reporter::logWaiting() {
    for (const Waiting& waiting : takeWaiting()) logInstead(waiting);
}

}  // namespace vkfd
