#include "os/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>

#include "os/sandbox.h"

namespace vkfd {
namespace {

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

bool statusAt(const std::string& path, struct stat& status) {
    return !sandbox::confines() && stat(path.c_str(), &status) == 0;
}

}  // namespace

int openOwn(const char* path, int flags) {
    if (!sandbox::confines()) return raw::open(path, flags);
    errno = EACCES;
    return -1;
}

void closeOwn(int fd) { raw::close(fd); }

OwnFile::OwnFile(const char* path, int flags) : fd_(openOwn(path, flags)) {}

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
        if (count == 0) return text;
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

Known<Inode> inodeAt(const std::string& path) {
    struct stat status {};
    return statusAt(path, status) ? Known<Inode>({status.st_dev, status.st_ino}) : unknown;
}

bool isFolder(const std::string& path) {
    struct stat status {};
    return statusAt(path, status) && S_ISDIR(status.st_mode);
}

std::string absolutePath(const std::string& path) {
    char folder[PATH_MAX];
    if (path.empty() || path.front() == '/' || sandbox::confines() || getcwd(folder, sizeof folder) == nullptr)
        return path;
    return folder + ("/" + path);
}

std::string errorText(int error) {
    // strerror may open a file of translations.
    return sandbox::confines() ? "error " + std::to_string(error) + ", in a sandbox" : std::strerror(error);
}

}  // namespace vkfd
