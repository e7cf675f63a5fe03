// libvkfd_preload.so. It stands before libc in every process under `vkfd run`, so it holds no state but a few pointers,
// takes no lock and allocates nothing. Until a layer attaches, each call costs two loads and a jump.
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
using vkfd::preload::Tracer;
using vkfd::preload::Use;

#ifdef __GLIBC__
#define VKFD_LIBC_NOEXCEPT noexcept
using BatchFlags = int;
#else
// As musl declares them.
#define VKFD_LIBC_NOEXCEPT
using BatchFlags = unsigned;
#endif

constinit std::atomic<const Observer*> observer = nullptr;
constinit std::atomic<const Tracer*> tracer = nullptr;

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
constinit Next<int(int, mmsghdr*, unsigned, BatchFlags)> nextSendmmsg("sendmmsg");
constinit Next<ssize_t(int, msghdr*, int)> nextRecvmsg("recvmsg");
constinit Next<int(int, mmsghdr*, unsigned, BatchFlags, timespec*)> nextRecvmmsg("recvmmsg");
#ifdef VKFD_HAS_TIME64_NAMES
constinit Next<int(int, int, ...)> nextFcntlTime64("__fcntl_time64");
constinit Next<ssize_t(int, const msghdr*, int)> nextSendmsgTime64("__sendmsg64");
constinit Next<int(int, mmsghdr*, unsigned, int)> nextSendmmsgTime64("__sendmmsg64");
constinit Next<ssize_t(int, msghdr*, int)> nextRecvmsgTime64("__recvmsg64");
constinit Next<int(int, mmsghdr*, unsigned, int, void*)> nextRecvmmsgTime64("__recvmmsg64");
#endif

/// dlsym is not safe in a signal handler, so every look-up is done now.
__attribute__((constructor)) void findNextFunctions() {
    const int error = errno;
    [](auto&... next) { (next.get(), ...); }(nextClose, nextCloseRange, nextCloseFrom, nextDup, nextDup2, nextDup3,
                                             nextFcntl, nextFcntl64, nextSendmsg, nextSendmmsg, nextRecvmsg,
                                             nextRecvmmsg);
#ifdef VKFD_HAS_TIME64_NAMES
    [](auto&... next) { (next.get(), ...); }(nextFcntlTime64, nextSendmsgTime64, nextSendmmsgTime64, nextRecvmsgTime64,
                                             nextRecvmmsgTime64);
#endif
    // What an old libc lacks must not show in the program's first dlerror.
    dlerror();
    errno = error;
}

void tellUse(int fd, Use use, const char* call) {
    if (const Observer* layer = observer.load(std::memory_order_acquire)) layer->onUse(fd, use, call);
}

void traceClose(int first, unsigned last, const char* call) {
    const Tracer* trace = tracer.load(std::memory_order_acquire);
    if (trace != nullptr && first >= 0) trace->onClose(static_cast<unsigned>(first), last, call);
}

/// Passes on `result`, the new descriptor or -1.
int traceDuplicate(int fd, int result, const char* call) {
    const Tracer* trace = tracer.load(std::memory_order_acquire);
    if (trace != nullptr && result >= 0 && result != fd) trace->onDuplicate(fd, result, call);
    return result;
}

void tellOverwrite(int first, unsigned last, const char* call) {
    const Observer* layer = observer.load(std::memory_order_acquire);
    if (layer != nullptr && first >= 0) layer->onOverwrite(static_cast<unsigned>(first), last);
    traceClose(first, last, call);
}

void tellDuplicateOnto(int fd, int target, const char* call) {
    if (fd == target) return;
    tellUse(fd, Use::duplicated, call);
    tellOverwrite(target, static_cast<unsigned>(target), call);
}

void eachDescriptorIn(const msghdr* message, const auto& visit) {
    if (message == nullptr || message->msg_control == nullptr) return;
    msghdr copy = *message;
    const auto* end = static_cast<const unsigned char*>(copy.msg_control) + copy.msg_controllen;
    for (cmsghdr* control = CMSG_FIRSTHDR(&copy); control != nullptr; control = CMSG_NXTHDR(&copy, control)) {
        if (control->cmsg_level != SOL_SOCKET || control->cmsg_type != SCM_RIGHTS) continue;
        const auto* start = reinterpret_cast<const unsigned char*>(control);
        if (control->cmsg_len > static_cast<size_t>(end - start)) return;
        for (size_t offset = CMSG_LEN(0); offset + sizeof(int) <= control->cmsg_len; offset += sizeof(int)) {
            int fd = -1;
            std::memcpy(&fd, start + offset, sizeof fd);
            visit(fd);
        }
    }
}

void tellSent(const msghdr* message, const char* call) {
    const Tracer* trace = tracer.load(std::memory_order_acquire);
    if (observer.load(std::memory_order_relaxed) == nullptr && trace == nullptr) return;
    eachDescriptorIn(message, [&](int fd) {
        tellUse(fd, Use::sent, call);
        if (trace != nullptr) trace->onSend(fd, call);
    });
}

void tellSentEach(const mmsghdr* messages, unsigned count) {
    for (unsigned index = 0; messages != nullptr && index < count; ++index)
        tellSent(&messages[index].msg_hdr, "sendmmsg");
}

void traceReceived(const msghdr* message, const char* call) {
    if (const Tracer* trace = tracer.load(std::memory_order_acquire))
        eachDescriptorIn(message, [&](int fd) { trace->onReceive(fd, call); });
}

/// These two pass on the result of the call.
ssize_t traceReceivedOne(const msghdr* message, ssize_t result) {
    if (result >= 0) traceReceived(message, "recvmsg");
    return result;
}

int traceReceivedEach(const mmsghdr* messages, int result) {
    for (int index = 0; index < result; ++index) traceReceived(&messages[index].msg_hdr, "recvmmsg");
    return result;
}

/// Like libc, this takes the optional argument as a pointer, whatever the command.
int forwardFcntl(Next<int(int, int, ...)>& next, int fd, int command, va_list arguments) {
    void* argument = va_arg(arguments, void*);
    if (command != F_DUPFD && command != F_DUPFD_CLOEXEC) return next.get()(fd, command, argument);
    tellUse(fd, Use::duplicated, "fcntl");
    return traceDuplicate(fd, next.get()(fd, command, argument), "fcntl");
}

}  // namespace

VKFD_EXPORT void vkfd_preload_attach_1(const Observer* layer) { observer.store(layer, std::memory_order_release); }
VKFD_EXPORT void vkfd_preload_trace_1(const Tracer* layer) { tracer.store(layer, std::memory_order_release); }

VKFD_EXPORT int close(int fd) {
    tellUse(fd, Use::closed, "close");
    traceClose(fd, static_cast<unsigned>(fd), "close");
    return nextClose.get()(fd);
}

VKFD_EXPORT int close_range(unsigned first, unsigned last, int flags) VKFD_LIBC_NOEXCEPT {
    constexpr int onlyMarksCloseOnExec = 1 << 2;
    if ((flags & onlyMarksCloseOnExec) == 0) tellOverwrite(static_cast<int>(first), last, "close_range");
    // A program may find this one with dlsym, and take that to mean that libc has it.
    auto* next = nextCloseRange.get();
    return next != nullptr ? next(first, last, flags) : (errno = ENOSYS, -1);
}

VKFD_EXPORT void closefrom(int first) VKFD_LIBC_NOEXCEPT {
    tellOverwrite(first, UINT_MAX, "closefrom");
    if (auto* next = nextCloseFrom.get()) return next(first);
    for (long fd = first, limit = sysconf(_SC_OPEN_MAX); fd < limit; ++fd) syscall(SYS_close, fd);
}

VKFD_EXPORT int dup(int fd) VKFD_LIBC_NOEXCEPT {
    tellUse(fd, Use::duplicated, "dup");
    return traceDuplicate(fd, nextDup.get()(fd), "dup");
}

VKFD_EXPORT int dup2(int fd, int target) VKFD_LIBC_NOEXCEPT {
    tellDuplicateOnto(fd, target, "dup2");
    return traceDuplicate(fd, nextDup2.get()(fd, target), "dup2");
}

VKFD_EXPORT int dup3(int fd, int target, int flags) VKFD_LIBC_NOEXCEPT {
    tellDuplicateOnto(fd, target, "dup3");
    return traceDuplicate(fd, nextDup3.get()(fd, target, flags), "dup3");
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

VKFD_EXPORT int sendmmsg(int socket, mmsghdr* messages, unsigned count, BatchFlags flags) {
    tellSentEach(messages, count);
    return nextSendmmsg.get()(socket, messages, count, flags);
}

VKFD_EXPORT ssize_t recvmsg(int socket, msghdr* message, int flags) {
    return traceReceivedOne(message, nextRecvmsg.get()(socket, message, flags));
}

VKFD_EXPORT int recvmmsg(int socket, mmsghdr* messages, unsigned count, BatchFlags flags, timespec* timeout) {
    return traceReceivedEach(messages, nextRecvmmsg.get()(socket, messages, count, flags, timeout));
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

VKFD_EXPORT ssize_t __recvmsg64(int socket, msghdr* message, int flags) {
    return traceReceivedOne(message, nextRecvmsgTime64.get()(socket, message, flags));
}

VKFD_EXPORT int __recvmmsg64(int socket, mmsghdr* messages, unsigned count, int flags, void* timeout) {
    return traceReceivedEach(messages, nextRecvmmsgTime64.get()(socket, messages, count, flags, timeout));
}
// NOLINTEND(bugprone-reserved-identifier)
#endif
