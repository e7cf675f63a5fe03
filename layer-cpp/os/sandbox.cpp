#include "os/sandbox.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>

#include "base/guarded.h"
#include "base/strings.h"
#include "os/gaps.h"
#include "os/raw.h"

namespace vkfd::sandbox {
namespace {

constexpr const char* ownStatusPath = "/proc/thread-self/status";

constinit std::atomic<bool> isConfined = false;
constinit std::atomic<bool> hasProc = false;
constinit std::atomic<unsigned> filtersAtStart = 0;
/// As it was when the filters were last counted.
constinit std::atomic<uintptr_t> knownTrapHandler = 0;
constinit std::atomic<int64_t> countsPaidUntil = 0;

/// One thread's status file, opened while that was still allowed.
struct HeldStatus {
    std::atomic<int> fd = -1;
    std::atomic<uint64_t> device = 0;
    std::atomic<uint64_t> inode = 0;
    std::atomic<pthread_t> thread{};
    std::atomic<unsigned> forkDepth = 0;

    /// The program may have closed it, and have another file under its number.
    int validFd() const {
        const int number = fd;
        const Known<raw::Status> status = number >= 0 ? raw::statusOf(number) : unknown;
        return status && status->inode == Inode{device, inode} ? number : -1;
    }
};

constinit HeldStatus held;

struct Watchers {
    unsigned count = 0;
    bool hasStarted = false;
};
Immortal<Guarded<Watchers>> watchers;

Known<unsigned> numberAfter(std::string_view text, std::string_view label) {
    const size_t start = text.find(label);
    const size_t end = start != std::string_view::npos ? text.find('\n', start + 1) : start;
    if (end == std::string_view::npos) return unknown;
    return parseInteger<unsigned>(trim(text.substr(start + label.size(), end - start - label.size())));
}

Known<unsigned> filtersIn(int statusFd) {
    constexpr ssize_t overlap = 64;
    char buffer[2048];
    // A long list of groups can push the lines past one read.
    for (off_t offset = 0;; offset += sizeof buffer - overlap) {
        const ssize_t size = raw::readAt(statusFd, buffer, sizeof buffer, offset);
        if (size <= 0) return unknown;
        const std::string_view text(buffer, static_cast<size_t>(size));
        if (const Known<unsigned> count = numberAfter(text, "\nSeccomp_filters:")) return count;
        // Before Linux 5.9 there is only the mode.
        if (text.size() < sizeof buffer) return numberAfter(text, "\nSeccomp:").value_or(0) != 0 ? 1 : 0;
    }
}

Known<unsigned> filtersAt(const char* path) {
    const int fd = raw::open(path, O_RDONLY);
    if (fd < 0) return unknown;
    const Known<unsigned> count = filtersIn(fd);
    raw::close(fd);
    return count;
}

/// Browsers install one just before their filter.
uintptr_t trapHandler() {
    struct sigaction action {};
    sigaction(SIGSYS, nullptr, &action);
    return action.sa_handler == SIG_IGN ? 0 : reinterpret_cast<uintptr_t>(action.sa_handler);
}

/// Counting costs a seventh of a fast export, so after a burst of counts a tight loop gets one each millisecond.
bool mayCountNow() {
    constexpr int64_t interval = 1'000'000, burst = 256;
    const int64_t now = std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
    const int64_t paidUntil = std::max(now, countsPaidUntil.load(std::memory_order_relaxed));
    if (paidUntil - now >= burst * interval) return false;
    countsPaidUntil.store(paidUntil + interval, std::memory_order_relaxed);
    return true;
}

Known<bool> hasMoreFilters() {
    const int fd = held.forkDepth == forkDepth() ? held.validFd() : -1;
    const Known<unsigned> ofHeld = fd >= 0 ? filtersIn(fd) : unknown;
    if (ofHeld > filtersAtStart.load()) return true;
    if (ofHeld && held.thread == pthread_self()) return false;
    // A filter may be on this thread alone.
    if (const Known<unsigned> own = filtersAt(ownStatusPath)) return *own > filtersAtStart;
    if (errno == EACCES || errno == EPERM || errno == ENOSYS) return true;
    return ofHeld ? Known<bool>(false) : unknown;
}

bool hasNewFilter() {
    if (!hasProc) return trapHandler() != knownTrapHandler;
    if (mayCountNow()) {
        if (const Known<bool> answer = hasMoreFilters()) return *answer;
    }
    const uintptr_t handler = trapHandler();
    return handler != knownTrapHandler.exchange(handler) && hasMoreFilters() != false;
}

/// A filter that the parent lacks, with a handler for its traps, is the process's own although it came first.
bool startsConfined(Known<unsigned> filters) {
    if (knownTrapHandler == 0) return false;
    if (!filters) return errno != ENOENT && errno != EMFILE;
    char parentStatus[32];
    std::snprintf(parentStatus, sizeof parentStatus, "/proc/%d/status", *filters > 0 ? getppid() : 0);
    return *filters > 0 && filtersAt(parentStatus).value_or(*filters) < *filters;
}

void confine() {
    isConfined = true;
    gaps::note(gaps::Gap::sandbox);
}

void start() {
    knownTrapHandler = trapHandler();
    const Known<unsigned> filters = filtersAt(ownStatusPath);
    hasProc = filters || errno == EMFILE;
    filtersAtStart = filters.value_or(0);
    if (startsConfined(filters)) return confine();
    if (!hasProc) gaps::note(gaps::Gap::noProc);
}

void holdStatus() {
    const int fd = raw::moveAside(raw::open(ownStatusPath, O_RDONLY));
    const Known<raw::Status> status = fd >= 0 ? raw::statusOf(fd) : unknown;
    if (!status) return;
    held.device = status->inode.device;
    held.inode = status->inode.number;
    held.thread = pthread_self();
    held.forkDepth = forkDepth();
    held.fd = fd;
}

void dropStatus() {
    const int fd = held.validFd();
    held.fd = -1;
    if (fd >= 0) raw::close(fd);
}

}  // namespace

Watch::Watch() {
    forgetAnswer();
    watchers->with([](Watchers& state) {
        ++state.count;
        if (!std::exchange(state.hasStarted, true)) start();
        if ((held.validFd() >= 0 && held.forkDepth == forkDepth()) || confines()) return;
        dropStatus();
        holdStatus();
    });
}

Watch::~Watch() {
    watchers->with([](Watchers& state) {
        if (--state.count > 0) return;
        confines();
        dropStatus();
    });
}

bool confines() {
    if (isConfined) return true;
    if (detail::answeredThread.load(std::memory_order_relaxed) == pthread_self()) return false;
    const int error = errno;
    if (hasNewFilter()) confine();
    errno = error;
    detail::answeredThread.store(pthread_self(), std::memory_order_relaxed);
    return isConfined;
}

}  // namespace vkfd::sandbox
