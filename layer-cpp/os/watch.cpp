#include "os/watch.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace vkfd {
namespace {

/// Each number's epoch is odd while the file that it has is watched, and moves on when that is closed. Only the pages
/// of numbers in use are ever touched.
constexpr unsigned watchableNumbers = 1 << 20;
constinit uint32_t epochs[watchableNumbers];
std::atomic_ref<uint32_t> epochOf(unsigned fd) { return std::atomic_ref(epochs[fd]); }

constinit std::atomic<unsigned> highestWatched = 0;
constinit std::atomic<pid_t> watchingProcess = 0;
/// The last to make an InOwnProcess. Any other asks the kernel.
constinit std::atomic<pthread_t> ownThread{};

Known<uint32_t> beginWatching(int fd) {
    const auto number = static_cast<unsigned>(fd);
    if (!watch::isAttached() || number >= watchableNumbers) return unknown;
    for (unsigned highest = highestWatched; highest < number;) highestWatched.compare_exchange_weak(highest, number);
    return epochOf(number).fetch_or(1) | 1;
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

bool watch::concerns(unsigned fd) { return fd <= highestWatched + nearby; }

bool watch::isOwnProcess() { return ownThread == pthread_self() || getpid() == watchingProcess; }

watch::InOwnProcess::InOwnProcess() { ownThread.store(pthread_self(), std::memory_order_relaxed); }

watch::InOwnProcess::~InOwnProcess() { ownThread.store(pthread_t(), std::memory_order_relaxed); }

void watch::noteClosed(unsigned first, unsigned last) {
    bool hasAsked = false;
    for (unsigned fd = first; fd <= std::min(last, highestWatched.load()); ++fd) {
        uint32_t epoch = epochOf(fd);
        if (epoch % 2 == 0) continue;
        if (!std::exchange(hasAsked, true) && !isOwnProcess()) return;
        epochOf(fd).compare_exchange_strong(epoch, epoch + 1);
    }
}

WatchedFd::WatchedFd(int fd, const FileInfo& file) : fd_(fd), file_(file), epoch_(beginWatching(fd)) {}

Known<bool> WatchedFd::isStillOpen() const {
    // The file is compared even when closes are seen, as fclose and raw system calls go past the preload library.
    if ((epoch_ && epochOf(static_cast<unsigned>(fd_)) != *epoch_) || !stillRefersTo(fd_, file_)) return false;
    return epoch_ || file_.hasOwnInode() ? Known<bool>(true) : unknown;
}

}  // namespace vkfd
