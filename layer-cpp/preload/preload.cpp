// libvkfd_preload.so. It stands before libc in every process under `vkfd run`, so it holds no state but a few pointers,
// takes no lock and allocates nothing. Until a layer attaches, each call costs one load and one jump.
// It makes no system call that the program did not ask for, so no sandbox can object to it.

// Both names of fcntl are defined here, so the headers must not turn one into the other.
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstring>

#include "os/observer.h"

#define VKFD_EXPORT extern "C" __attribute__((visibility("default")))

// A 32-bit program that is built with 64-bit times calls three of these functions by other names.
#if defined(__GLIBC__) && __SIZEOF_POINTER__ == 4
#define VKFD_HAS_TIME64_NAMES
#endif

namespace {

using vkfd::preload::Observer;
using vkfd::preload::Use;

#ifdef __GLIBC__
#define VKFD_LIBC_NOEXCEPT noexcept
using SendFlags = int;
#else
// As musl declares them.
#define VKFD_LIBC_NOEXCEPT
using SendFlags = unsigned;
#endif

constinit std::atomic<const Observer*> observer = nullptr;

/// The next library's function of the same name.
template <class Function>
class Next {
  public:
    explicit constexpr Next(const char* name) : name_(name) {}

    /// Looks it up only if another library's constructor calls it before ours has run.
    Function* get() {
        Function* found = function_.load(std::memory_order_relaxed);
        if (found != nullptr || isMissing_.load(std::memory_order_relaxed)) return found;
        found = reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name_));
        function_.store(found, std::memory_order_relaxed);
        isMissing_.store(found == nullptr, std::memory_order_relaxed);
        return found;
    }

  private:
    const char* name_;
    std::atomic<Function*> function_ = nullptr;
    std::atomic<bool> isMissing_ = false;
};

constinit Next<int(int)> nextClose("close");
constinit Next<int(unsigned, unsigned, int)> nextCloseRange("close_range");
constinit Next<void(int)> nextCloseFrom("closefrom");
constinit Next<int(int)> nextDup("dup");
constinit Next<int(int, int)> nextDup2("dup2");
constinit Next<int(int, int, int)> nextDup3("dup3");
constinit Next<int(int, int, ...)> nextFcntl("fcntl");
constinit Next<int(int, int, ...)> nextFcntl64("fcntl64");
constinit Next<ssize_t(int, const msghdr*, int)> nextSendmsg("sendmsg");
constinit Next<int(int, mmsghdr*, unsigned, SendFlags)> nextSendmmsg("sendmmsg");
#ifdef VKFD_HAS_TIME64_NAMES
constinit Next<int(int, int, ...)> nextFcntlTime64("__fcntl_time64");
constinit Next<ssize_t(int, const msghdr*, int)> nextSendmsgTime64("__sendmsg64");
constinit Next<int(int, mmsghdr*, unsigned, int)> nextSendmmsgTime64("__sendmmsg64");
#endif

/// dlsym is not safe in a signal handler, so every look-up is done now.
__attribute__((constructor)) void findNextFunctions() {
    const int error = errno;
    [](auto&... next) { (next.get(), ...); }(nextClose, nextCloseRange, nextCloseFrom, nextDup, nextDup2, nextDup3,
                                             nextFcntl, nextFcntl64, nextSendmsg, nextSendmmsg);
#ifdef VKFD_HAS_TIME64_NAMES
    [](auto&... next) { (next.get(), ...); }(nextFcntlTime64, nextSendmsgTime64, nextSendmmsgTime64);
#endif
    // What an old libc lacks must not show in the program's first dlerror.
    dlerror();
    errno = error;
}

void tellUse(int fd, Use use, const char* call) {
    if (const Observer* layer = observer.load(std::memory_order_acquire)) layer->onUse(fd, use, call);
}

void tellOverwrite(int first, unsigned last) {
    const Observer* layer = observer.load(std::memory_order_acquire);
    if (layer != nullptr && first >= 0) layer->onOverwrite(static_cast<unsigned>(first), last);
}

void tellDuplicateOnto(int fd, int target, const char* call) {
    if (fd == target) return;
    tellUse(fd, Use::duplicated, call);
    tellOverwrite(target, static_cast<unsigned>(target));
}

void tellSent(const msghdr* message, const char* call) {
    if (observer.load(std::memory_order_relaxed) == nullptr || message == nullptr || message->msg_control == nullptr)
        return;
    msghdr copy = *message;
    const auto* end = static_cast<const unsigned char*>(copy.msg_control) + copy.msg_controllen;
    for (cmsghdr* control = CMSG_FIRSTHDR(&copy); control != nullptr; control = CMSG_NXTHDR(&copy, control)) {
        if (control->cmsg_level != SOL_SOCKET || control->cmsg_type != SCM_RIGHTS) continue;
        const auto* start = reinterpret_cast<const unsigned char*>(control);
        if (control->cmsg_len > static_cast<size_t>(end - start)) return;
        for (size_t offset = CMSG_LEN(0); offset + sizeof(int) <= control->cmsg_len; offset += sizeof(int)) {
            int fd = -1;
            std::memcpy(&fd, start + offset, sizeof fd);
            tellUse(fd, Use::sent, call);
        }
    }
}

void tellSentEach(const mmsghdr* messages, unsigned count) {
    for (unsigned index = 0; messages != nullptr && index < count; ++index)
        tellSent(&messages[index].msg_hdr, "sendmmsg");
}

/// Like libc, this takes the optional argument as a pointer, whatever the command.
int forwardFcntl(Next<int(int, int, ...)>& next, int fd, int command, va_list arguments) {
    void* argument = va_arg(arguments, void*);
    if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) tellUse(fd, Use::duplicated, "fcntl");
    return next.get()(fd, command, argument);
}

}  // namespace

VKFD_EXPORT void vkfd_preload_attach_1(const Observer* layer) { observer.store(layer, std::memory_order_release); }

VKFD_EXPORT int close(int fd) {
    tellUse(fd, Use::closed, "close");
    return nextClose.get()(fd);
}

VKFD_EXPORT int close_range(unsigned first, unsigned last, int flags) VKFD_LIBC_NOEXCEPT {
    constexpr int onlyMarksCloseOnExec = 1 << 2;
    if ((flags & onlyMarksCloseOnExec) == 0) tellOverwrite(static_cast<int>(first), last);
    // A program may find this one with dlsym, and take that to mean that libc has it.
    auto* next = nextCloseRange.get();
    return next != nullptr ? next(first, last, flags) : (errno = ENOSYS, -1);
}

VKFD_EXPORT void closefrom(int first) VKFD_LIBC_NOEXCEPT {
    tellOverwrite(first, UINT_MAX);
    if (auto* next = nextCloseFrom.get()) return next(first);
    for (long fd = first, limit = sysconf(_SC_OPEN_MAX); fd < limit; ++fd) syscall(SYS_close, fd);
}

VKFD_EXPORT int dup(int fd) VKFD_LIBC_NOEXCEPT {
    tellUse(fd, Use::duplicated, "dup");
    return nextDup.get()(fd);
}

VKFD_EXPORT int dup2(int fd, int target) VKFD_LIBC_NOEXCEPT {
    tellDuplicateOnto(fd, target, "dup2");
    return nextDup2.get()(fd, target);
}

VKFD_EXPORT int dup3(int fd, int target, int flags) VKFD_LIBC_NOEXCEPT {
    tellDuplicateOnto(fd, target, "dup3");
    return nextDup3.get()(fd, target, flags);
}

VKFD_EXPORT int fcntl(int fd, int command, ...) {
    va_list arguments;
    va_start(arguments, command);
    const int result = forwardFcntl(nextFcntl, fd, command, arguments);
    va_end(arguments);
    return result;
}

VKFD_EXPORT int fcntl64(int fd, int command, ...) {
    va_list arguments;
    va_start(arguments, command);
    const int result = forwardFcntl(nextFcntl64, fd, command, arguments);
    va_end(arguments);
    return result;
}

VKFD_EXPORT ssize_t sendmsg(int socket, const msghdr* message, int flags) {
    tellSent(message, "sendmsg");
    return nextSendmsg.get()(socket, message, flags);
}

VKFD_EXPORT int sendmmsg(int socket, mmsghdr* messages, unsigned count, SendFlags flags) {
    tellSentEach(messages, count);
    return nextSendmmsg.get()(socket, messages, count, flags);
}

#ifdef VKFD_HAS_TIME64_NAMES
// NOLINTBEGIN(bugprone-reserved-identifier): glibc chose the names.
VKFD_EXPORT int __fcntl_time64(int fd, int command, ...) {
    va_list arguments;
    va_start(arguments, command);
    const int result = forwardFcntl(nextFcntlTime64, fd, command, arguments);
    va_end(arguments);
    return result;
}

VKFD_EXPORT ssize_t __sendmsg64(int socket, const msghdr* message, int flags) {
    tellSent(message, "sendmsg");
    return nextSendmsgTime64.get()(socket, message, flags);
}

VKFD_EXPORT int __sendmmsg64(int socket, mmsghdr* messages, unsigned count, int flags) {
    tellSentEach(messages, count);
    return nextSendmmsgTime64.get()(socket, messages, count, flags);
}
// NOLINTEND(bugprone-reserved-identifier)
#endif
