#include "report/reporter.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "base/chain.h"
#include "base/strings.h"
#include "os/files.h"
#include "os/process.h"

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

bool isStream(const std::string& name) {
    return equalsIgnoringCase(name, "stdout") || equalsIgnoringCase(name, "stderr");
}

bool appendOrWarn(const std::string& path, std::string_view lines) {
    if (appendLines(path, lines)) return true;
    warnOnce(path + ": cannot write it: " + std::strerror(errno) + "; writing to standard error instead");
    return false;
}

}  // namespace

Reporter::Reporter(Settings settings, const VkInstanceCreateInfo& info) : settings_(std::move(settings)) {
    if (!isStream(settings_.logFilename)) settings_.logFilename = absolutePath(settings_.logFilename);
    settings_.reportFilename = absolutePath(settings_.reportFilename);
    // An empty report shows that the layer ran, and an unwritable one is better known now.
    if (!settings_.reportFilename.empty()) appendOrWarn(settings_.reportFilename, "");
    if (const char* journal = secure_getenv("VKFD_RUN_JOURNAL")) {
        journal_ = journal;
        appendOrWarn(journal_, "\n");
    }

    for (const auto& chained : Chained<VkDebugUtilsMessengerCreateInfoEXT>(info.pNext))
        instanceCallbacks_.push_back({{}, chained});
    for (const auto& chained : Chained<VkDebugReportCallbackCreateInfoEXT>(info.pNext))
        instanceCallbacks_.push_back({{}, chained});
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
}

bool Reporter::isMuted(const Message& message, Severity severity) const {
    const uint32_t flag = severity == Severity::error ? report_flags::error : report_flags::warn;
    return (settings_.reportFlags & flag) == 0 ||
           std::any_of(settings_.messageIdFilter.begin(), settings_.messageIdFilter.end(),
                       [&](const std::string& filter) { return namesMessage(filter, message); });
}

uint64_t Reporter::shownLimit() const {
    return settings_.enableMessageLimit && settings_.duplicateMessageLimit != 0 ? settings_.duplicateMessageLimit
                                                                                : noLimit;
}

uint64_t Reporter::writtenLimit() const {
    if (journal_.empty() && settings_.reportFilename.empty()) return 0;
    return settings_.reportLimit != 0 ? settings_.reportLimit : noLimit;
}

bool Reporter::wants(const Message& message, Severity severity) {
    if (isMuted(message, severity)) return false;
    return state_.with([&](State& state) { return state.counts[&message]; }) < std::max(shownLimit(), writtenLimit());
}

bool Reporter::skips(const Message& message, Severity severity) const {
    return settings_.skipFaultyCalls && severity == Severity::error && !isMuted(message, severity);
}

void Reporter::write(const Finding& finding, bool isLast) const {
    const std::string line = reportLine(finding, isLast);
    for (const std::string* path : {&journal_, &settings_.reportFilename}) {
        if (!path->empty() && !appendOrWarn(*path, line)) writeAll(STDERR_FILENO, line);
    }
}

void Reporter::log(const std::string& text) const {
    const std::string& name = settings_.logFilename;
    if (name.empty() || isStream(name) || !appendOrWarn(name, text)) {
        writeAll(equalsIgnoringCase(name, "stdout") ? STDOUT_FILENO : STDERR_FILENO, text);
    }
}

bool Reporter::deliver(const Finding& finding, const std::string& text) {
    const std::vector<Callback> callbacks = state_.with([](State& state) { return state.callbacks; });
    bool skipsCall = false;
    isInCallback = true;
    for (const Callback& callback : callbacks) skipsCall |= callback.invoke(finding, text);
    isInCallback = false;
    return skipsCall;
}

bool Reporter::report(Finding finding, Occasion occasion) {
    const auto [count, hasCallback] =
        state_.with([&](State& state) { return std::pair(++state.counts[finding.message], !state.callbacks.empty()); });
    // Files come first: a callback may well abort.
    if (count <= writtenLimit()) write(finding, count == writtenLimit());
    if (count > shownLimit()) return false;

    const bool isLast = count == shownLimit();
    const bool callsBack = hasCallback && occasion != Occasion::atExit && !isInCallback;
    const auto does = [&](uint32_t action) { return (settings_.debugAction & action) != 0; };
    if (does(debug_action::VK_DBG_LAYER_ACTION_LOG_MSG) ||
        (does(debug_action::VK_DBG_LAYER_ACTION_DEFAULT) && (!callsBack || !settings_.logFilename.empty()))) {
        log(logText(finding, isLast));
    }
    if (does(debug_action::VK_DBG_LAYER_ACTION_BREAK)) breakIntoDebugger();
    if (!callsBack) return false;

    std::string text = callbackText(finding, isLast);
    if (occasion == Occasion::inVulkanCall) return deliver(finding, text);
    state_.with([&](State& state) {
        if (state.waiting.size() < maxWaitingFindings) state.waiting.push_back({std::move(finding), std::move(text)});
    });
    hasWaiting_ = true;
    return false;
}

void Reporter::deliverWaiting() {
    if (isInCallback) return;
    hasWaiting_ = false;
    const std::vector<Waiting> waiting = state_.with([](State& state) { return std::exchange(state.waiting, {}); });
    for (const auto& [finding, text] : waiting) deliver(finding, text);
}

}  // namespace vkfd
