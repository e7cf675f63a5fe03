#pragma once

#include <pthread.h>

#include <atomic>

/// A process may turn on a seccomp filter that kills it at a system call which it never makes itself. Such a call
/// cannot be probed for, so under a filter that came after the first instance the layer keeps to what every sandbox
/// allows: read, pread, write, lseek, fstat, close, dup3, fcntl (F_GETFD, F_DUPFD_CLOEXEC, F_GETLK), getpid, gettid,
/// signal masks, clocks, futexes and malloc. Any other call is made in this folder, after asking `confines`.
/// A filter that the process was started under is a container's, which only returns errors.
namespace vkfd::sandbox {

/// Each instance has one. While there is any, the kernel's account of the process is kept open.
struct Watch {
    Watch();
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();
};

/// It may cost two system calls, once between two `forgetAnswer`. It takes no lock, and is safe in a signal handler.
bool confines();

namespace detail {
/// The thread that has been told no, and has not been back in the program since.
inline constinit std::atomic<pthread_t> answeredThread{};
}  // namespace detail

/// Call it whenever the program's own code has run.
inline void forgetAnswer() {
    if (detail::answeredThread.load(std::memory_order_relaxed) != pthread_t()) detail::answeredThread = pthread_t();
}

}  // namespace vkfd::sandbox
