#include "os/descriptors.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <memory>

#include "base/guarded.h"
#include "base/strings.h"
#include "os/files.h"
#include "os/sandbox.h"

namespace vkfd {
namespace {

Immortal<Guarded<WatchedFd>> placeholder;

bool ensureMade(WatchedFd& empty) {
    if (empty.isStillOpen() == true) return true;
    if (sandbox::confines()) return false;
    const int made = raw::moveAside(memfd_create("vkfd: number reserved after an import", MFD_CLOEXEC));
    empty = {made, inspect(made).value_or(FileInfo())};
    return made >= 0;
}

}  // namespace

int duplicateOwn(int fd, int lowest) { return static_cast<int>(syscall(SYS_fcntl, fd, F_DUPFD_CLOEXEC, lowest)); }

bool moveOwn(int fd, int target) {
    if (syscall(SYS_dup3, fd, target, O_CLOEXEC) != target) return false;
    raw::close(fd);
    return true;
}

bool isOpen(int fd) { return syscall(SYS_fcntl, fd, F_GETFD) >= 0 || errno != EBADF; }

Known<int> lowestFreeNumber() {
    const OwnFile root("/", O_PATH);
    return root.fd() >= 0 ? Known<int>(root.fd()) : unknown;
}

Known<bool> isCloseOnExec(int fd) {
    const int flags = fcntl(fd, F_GETFD);
    return flags >= 0 ? Known<bool>((flags & FD_CLOEXEC) != 0) : unknown;
}

Known<bool> isSameDescription(int fd, int other) {
    if (sandbox::confines()) return unknown;
    constexpr int compareFiles = 0;  // KCMP_FILE
    const long order = syscall(SYS_kcmp, getpid(), getpid(), compareFiles, fd, other);
    return order >= 0 ? Known<bool>(order == 0) : unknown;
}

Known<std::vector<WatchedFd>> listOpenDescriptors() {
    if (sandbox::confines()) return unknown;
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir("/proc/thread-self/fd"), closedir);
    if (folder == nullptr) return unknown;
    std::vector<WatchedFd> open;
    while (const dirent* entry = readdir(folder.get())) {
        const int fd = parseInteger<int>(entry->d_name).value_or(-1);
        const Known<FileInfo> file = fd >= 0 && fd != dirfd(folder.get()) ? inspect(fd) : unknown;
        if (file) open.emplace_back(fd, *file);
    }
    return open;
}

void makePlaceholder() { placeholder->with(ensureMade); }

void dropPlaceholder() {
    placeholder->with([](WatchedFd& empty) {
        if (empty.isStillOpen() == true && !sandbox::confines()) raw::close(std::exchange(empty, {}).fd());
    });
}

Known<FileInfo> coverWithPlaceholder(int fd) {
    return placeholder->with([&](WatchedFd& empty) -> Known<FileInfo> {
        if (!ensureMade(empty)) return unknown;
        return syscall(SYS_dup3, empty.fd(), fd, O_CLOEXEC) == fd ? Known<FileInfo>(empty.file()) : unknown;
    });
}

}  // namespace vkfd
