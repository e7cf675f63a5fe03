#include "os/held_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

#include "os/files.h"
#include "os/sandbox.h"

namespace vkfd {
namespace {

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
    return raw::readAt(file.fd(), &last, 1, size - 1) == 1 && last != '\n' && last != '\0';
}

bool hasFileSizeLimit() {
    rlimit limit{};
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

Known<raw::Status> HeldFile::Descriptor::statusIfValid() const {
    const Known<raw::Status> status = fd >= 0 ? raw::statusOf(fd) : unknown;
    return status && status->inode == inode ? status : unknown;
}

HeldFile::HeldFile(std::string path, Mode mode) : path_(std::move(path)), mode_(mode) { status(); }

HeldFile::~HeldFile() {
    state_.with([](State& state) {
        if (state.own.statusIfValid()) raw::close(state.own.fd);
    });
}

void HeldFile::fallBackOn(int fd, Inode inode) {
    state_.with([&](State& state) { state.inherited = {fd, inode}; });
}

Known<raw::Status> HeldFile::ensureOpen(State& state) const {
    const Known<raw::Status> held = state.own.statusIfValid();
    if (held && (held->hasName || !S_ISREG(held->mode))) return held;

    constexpr int flagsOfMode[] = {O_WRONLY | O_APPEND | O_CREAT, O_RDWR | O_APPEND, O_RDONLY};
    int fd = openOwn(path_.c_str(), flagsOfMode[static_cast<size_t>(mode_)]);
    if (fd < 0) {
        if (!held) state.own = {};
        return held;
    }
    if (held) raw::close(state.own.fd);
    if (state.isKept) fd = raw::moveAside(fd);
    const Known<raw::Status> status = raw::statusOf(fd);
    state.own = {fd, status ? status->inode : Inode()};
    state.mayRaiseSignals = !status || !S_ISREG(status->mode) || hasFileSizeLimit();
    return status;
}

template <class Result>
Result HeldFile::use(const auto& work) {
    return state_.with([&](State& state) -> Result {
        if (const Known<raw::Status> status = ensureOpen(state)) {
            Result result = work(state.own.fd, *status, state);
            if (!state.isKept) raw::close(std::exchange(state.own, {}).fd);
            return result;
        }
        const int cause = errno;
        if (const Known<raw::Status> status = state.inherited.statusIfValid())
            return work(state.inherited.fd, *status, state);
        errno = cause;
        return Result();
    });
}

Known<raw::Status> HeldFile::status() {
    return use<Known<raw::Status>>([](int, const raw::Status& status, const State&) { return status; });
}

bool HeldFile::append(std::string_view lines) {
    return use<bool>([&](int fd, const raw::Status& status, const State&) {
        const bool isLocked = S_ISREG(status.mode) && !sandbox::confines() && lockSoon(fd);
        const bool mendsCutLine = isLocked && endsInMidLine(path_, lseek(fd, 0, SEEK_END));
        const bool isWritten = (!mendsCutLine || writeAll(fd, "\n")) && writeAll(fd, lines);
        const int error = errno;
        if (isLocked) flock(fd, LOCK_UN);
        errno = error;
        return isWritten;
    });
}

Known<uint64_t> HeldFile::appendAtOnce(std::string_view lines) {
    return use<Known<uint64_t>>([&](int fd, const raw::Status& status, const State& state) -> Known<uint64_t> {
        const long count = state.mayRaiseSignals ? 0 : syscall(SYS_write, fd, lines.data(), lines.size());
        const std::string_view rest = lines.substr(count > 0 ? static_cast<size_t>(count) : 0);
        return rest.empty() || writeAll(fd, rest) ? Known<uint64_t>(status.size) : unknown;
    });
}

std::string HeldFile::read(uint64_t offset, size_t maxBytes) {
    return use<std::string>([&](int fd, const raw::Status& status, const State&) {
        std::string bytes(std::min<uint64_t>(maxBytes, status.size > offset ? status.size - offset : 0), '\0');
        const ssize_t count =
            bytes.empty() ? 0 : raw::readAt(fd, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        bytes.resize(count > 0 ? static_cast<size_t>(count) : 0);
        return bytes;
    });
}

void* HeldFile::map(size_t size) {
    return use<void*>([&](int fd, const raw::Status& status, const State&) {
        void* start = status.size >= size ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0) : MAP_FAILED;
        return start != MAP_FAILED ? start : nullptr;
    });
}

void HeldFile::letGo() {
    if (sandbox::confines()) return;
    state_.with([](State& state) {
        state.isKept = false;
        if (state.own.statusIfValid()) raw::close(state.own.fd);
        state.own = {};
    });
}

}  // namespace vkfd
