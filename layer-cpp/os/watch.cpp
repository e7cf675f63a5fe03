#include "os/watch.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

namespace vkfd {
namespace {

/// How often each number has been closed. Only the pages of numbers in use are ever touched.
constexpr unsigned watchableNumbers = 1 << 20;
constinit uint32_t closeCounts[watchableNumbers];
std::atomic_ref<uint32_t> closesOfNumber(unsigned fd) { return std::atomic_ref(closeCounts[fd]); }

constinit std::atomic<unsigned> highestWatched = 0;
constinit std::atomic<pid_t> watchingProcess = 0;

Known<uint32_t> closesOf(int fd) {
    const auto number = static_cast<unsigned>(fd);
    if (!watch::isAttached() || number >= watchableNumbers) return unknown;
    for (unsigned highest = highestWatched; highest < number;) highestWatched.compare_exchange_weak(highest, number);
    return closesOfNumber(number).load();
}

}  // namespace

void watch::attachToPreload(const preload::Observer& observer) {
    const auto attach = reinterpret_cast<preload::Attach>(dlsym(RTLD_DEFAULT, preload::attachSymbol));
    // A failed look-up would be left for the program's next dlerror.
    if (attach == nullptr) dlerror();
    if (attach == nullptr || watchingProcess.exchange(getpid()) != 0) return;
    pthread_atfork(nullptr, nullptr, [] { watchingProcess = getpid(); });
    attach(&observer);
}

bool watch::isAttached() { return watchingProcess != 0; }

bool watch::concerns(unsigned fd) {
    // The child of `vfork` shares our memory, but not our descriptors.
    return fd <= highestWatched && getpid() == watchingProcess;
}

void watch::noteClosed(unsigned first, unsigned last) {
    for (unsigned fd = first; fd <= std::min(last, highestWatched.load()); ++fd) ++closesOfNumber(fd);
}

WatchedFd::WatchedFd(int fd, const FileInfo& file) : fd_(fd), file_(file), closesBefore_(closesOf(fd)) {}

Known<bool> WatchedFd::isStillOpen() const {
    // The file is compared even when closes are seen, as fclose and raw system calls go past the preload library.
    if ((closesBefore_ && closesOf(fd_) != closesBefore_) || !stillRefersTo(fd_, file_)) return false;
    return closesBefore_ || file_.hasOwnInode() ? Known<bool>(true) : unknown;
}

}  // namespace vkfd
