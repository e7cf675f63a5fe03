#include "os/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <set>

#include "base/guarded.h"
#include "base/strings.h"

namespace vkfd {
namespace {

Immortal<Guarded<std::set<std::string>>> toldProblems;

/// Keeps the signals that a failed write raises from ending the program.
class WriteSignalsHeld {
  public:
    WriteSignalsHeld() {
        sigemptyset(&held_);
        sigaddset(&held_, SIGPIPE);
        sigaddset(&held_, SIGXFSZ);
        pthread_sigmask(SIG_BLOCK, &held_, &before_);
    }

    ~WriteSignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

    void discard(int signal) {
        if (sigismember(&before_, signal) == 1) return;
        const int error = errno;
        sigemptyset(&held_);
        sigaddset(&held_, signal);
        const timespec now{};
        syscall(SYS_rt_sigtimedwait, &held_, nullptr, &now, _NSIG / 8);
        errno = error;
    }

  private:
    sigset_t held_{};
    sigset_t before_{};
};

/// A holder that is stopped in a debugger must not stop everyone, and one appending write is safe without the lock.
bool lockSoon(int fd) {
    for (int attempt = 0; attempt < 200; ++attempt) {
        if (flock(fd, LOCK_EX | LOCK_NB) == 0) return true;
        if (errno != EWOULDBLOCK) break;
        const timespec pause{0, 500'000};
        syscall(SYS_nanosleep, &pause, nullptr);
    }
    return false;
}

/// A writer that was killed, or ran out of disk, can leave half a line.
bool endsInMidLine(const std::string& path, off_t size) {
    if (size <= 0) return false;
    const OwnFile file(path.c_str(), O_RDONLY);
    char last = '\n';
    return lseek(file.fd(), size - 1, SEEK_SET) >= 0 && syscall(SYS_read, file.fd(), &last, 1) == 1 && last != '\n';
}

}  // namespace

void closeOwn(int fd) {
    const int error = errno;
    syscall(SYS_close, fd);
    errno = error;
}

OwnFile::OwnFile(const char* path, int flags)
    // Without O_NONBLOCK, opening a FIFO would wait for its other end.
    : fd_(static_cast<int>(
          syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_LARGEFILE, 0666))) {}

OwnFile::~OwnFile() {
    if (fd_ >= 0) closeOwn(fd_);
}

std::optional<std::string> readFile(const char* path, size_t maxBytes) {
    const OwnFile file(path, O_RDONLY);
    if (file.fd() < 0) return std::nullopt;
    std::string text;
    while (text.size() <= maxBytes) {
        char buffer[2048];
        const long count = syscall(SYS_read, file.fd(), buffer, sizeof buffer);
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) return std::nullopt;
        text.append(buffer, static_cast<size_t>(count));
        if (static_cast<size_t>(count) < sizeof buffer) return text;
    }
    errno = EFBIG;
    return std::nullopt;
}

bool writeAll(int fd, std::string_view text) {
    WriteSignalsHeld signals;
    while (!text.empty()) {
        const long count = syscall(SYS_write, fd, text.data(), text.size());
        if (count > 0) {
            text.remove_prefix(static_cast<size_t>(count));
        } else if (count == 0 || errno != EINTR) {
            if (errno == EPIPE || errno == EFBIG) signals.discard(errno == EPIPE ? SIGPIPE : SIGXFSZ);
            return false;
        }
    }
    return true;
}

bool appendLines(const std::string& path, std::string_view lines) {
    const OwnFile file(path.c_str(), O_WRONLY | O_APPEND | O_CREAT);
    if (file.fd() < 0) return false;
    const bool isLocked = lockSoon(file.fd());
    const bool mendsCutLine = isLocked && endsInMidLine(path, lseek(file.fd(), 0, SEEK_END));
    const bool isWritten = (!mendsCutLine || writeAll(file.fd(), "\n")) && writeAll(file.fd(), lines);
    const int error = errno;
    // Closing is not enough: a child forked meanwhile would share the lock.
    if (isLocked) flock(file.fd(), LOCK_UN);
    errno = error;
    return isWritten;
}

bool isFolder(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

std::string absolutePath(const std::string& path) {
    char folder[PATH_MAX];
    if (path.empty() || path.front() == '/' || getcwd(folder, sizeof folder) == nullptr) return path;
    return folder + ("/" + path);
}

void warnOnce(const std::string& problem) {
    if (toldProblems->with([&](auto& told) { return told.insert(problem).second; })) {
        writeAll(STDERR_FILENO, "vkfd: warning: " + printable(problem) + "\n");
    }
}

}  // namespace vkfd
