#include "os/raw.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

namespace vkfd::raw {

Known<Status> statusOf(int fd) {
    struct stat status {};
    // glibc's fstat goes by way of fstatat, which is slower, and which sandboxes take for opening a path.
#if defined(__x86_64__) || defined(__aarch64__)
    if (syscall(SYS_fstat, fd, &status) != 0) return unknown;
#elif defined(__i386__) && defined(__GLIBC__) && !defined(__USE_TIME_BITS64)
    if (syscall(SYS_fstat64, fd, &status) != 0) return unknown;
#else
    if (fstat(fd, &status) != 0) return unknown;
#endif
    return Status{
        {status.st_dev, status.st_ino}, status.st_mode, static_cast<uint64_t>(status.st_size), status.st_nlink > 0};
}

int open(const char* path, int flags) {
    // Without O_NONBLOCK, opening a FIFO would wait for its other end.
    return static_cast<int>(
        syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_LARGEFILE, 0666));
}

void close(int fd) {
    const int error = errno;
    syscall(SYS_close, fd);
    errno = error;
}

ssize_t readAt(int fd, void* buffer, size_t size, off_t offset) {
#if defined(__x86_64__) || defined(__aarch64__)
    // ThreadSanitizer would take libc's pread for a race, as it never sees these files opened or closed.
    return syscall(SYS_pread64, fd, buffer, size, offset);
#else
    // How the offset is passed differs between 32-bit machines, so there it is left to libc.
    int cancellation = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    const ssize_t count = pread(fd, buffer, size, offset);
    pthread_setcancelstate(cancellation, nullptr);
    return count;
#endif
}

int moveAside(int fd) {
    // From 64 on the kernel would have to grow the table, which stalls a process with threads for milliseconds.
    constexpr int firstAside = 56;
    const int moved =
        fd >= 0 && fd < firstAside ? static_cast<int>(syscall(SYS_fcntl, fd, F_DUPFD_CLOEXEC, firstAside)) : -1;
    if (moved < 0) return fd;
    close(fd);
    return moved;
}

}  // namespace vkfd::raw
