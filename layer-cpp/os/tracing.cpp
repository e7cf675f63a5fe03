#include "os/tracing.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <ctime>

#include "os/files.h"
#include "os/lock_range.h"
#include "os/sandbox.h"
#include "os/tag_budget.h"

namespace vkfd::tracing {
namespace {

constexpr uint64_t firstMark = uint64_t{1} << 56;

constinit std::atomic<pid_t> tracedProcess = 0;
constinit std::atomic<uint32_t> numbersMade = 0;

/// Each bit of the value changes half the bits of the result.
uint64_t scrambled(uint64_t value) {
    for (int round = 0; round < 3; ++round) value = (value ^ value >> 31) * 0x9e3779b97f4a7c15;
    return value ^ value >> 31;
}

bool putMark(int fd, PayloadName name) {
    struct flock lock {};
    lock.l_type = F_RDLCK;
    lock.l_whence = SEEK_SET;
    lock.l_start = static_cast<off_t>(firstMark + name.number());
    lock.l_len = 1;
    return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

}  // namespace

bool attachToPreload(const preload::Tracer& tracer) {
    const auto attach = reinterpret_cast<preload::AttachTracer>(dlsym(RTLD_DEFAULT, preload::attachTracerSymbol));
    // A failed look-up would be left for the program's next dlerror.
    if (attach == nullptr) dlerror();
    if (attach != nullptr && tracedProcess.exchange(getpid()) == 0) {
        pthread_atfork(nullptr, nullptr, [] { tracedProcess = getpid(); });
        attach(&tracer);
    }
    return attach != nullptr;
}

bool isAttached() { return tracedProcess != 0; }

bool isOwnProcess() { return getpid() == tracedProcess; }

int threadId() { return static_cast<int>(syscall(SYS_gettid)); }

uint64_t uniqueNumber() {
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    const uint64_t moment = static_cast<uint64_t>(now.tv_sec) << 30 | static_cast<uint64_t>(now.tv_nsec);
    return scrambled(scrambled(moment) ^ static_cast<uint64_t>(getpid()) << 32 ^ numbersMade++);
}

Known<PayloadName> markOf(int fd, PayloadName offered) {
    constexpr size_t maxBytes = 16 << 10;
    if (sandbox::confines()) return unknown;
    // Even a new export may have one: lavapipe gives out the same sync file again and again.
    const auto fdinfo = readFile(("/proc/thread-self/fdinfo/" + std::to_string(fd)).c_str(), maxBytes);
    if (!fdinfo) return unknown;
    const std::vector<LockRange> locks = locksInFdinfo(*fdinfo);
    for (const LockRange lock : locks) {
        if (lock.first - firstMark <= PayloadName::numberMask) return PayloadName::ofMark(lock.first - firstMark);
    }
    // A file with an origin record has its slot already.
    const bool isMarked = offered && (!locks.empty() || claimTagSlot(fd)) && putMark(fd, offered);
    return isMarked ? Known<PayloadName>(offered) : unknown;
}

}  // namespace vkfd::tracing
