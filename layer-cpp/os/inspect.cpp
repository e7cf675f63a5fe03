#include "os/inspect.h"

#include <linux/sync_file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>

#include "os/sandbox.h"

namespace vkfd {
namespace {

// From linux/magic.h, which lacks the last in older releases.
constexpr uint32_t tmpfsMagic = 0x01021994;
constexpr uint32_t anonymousMagic = 0x09041934;
constexpr uint32_t dmaBufMagic = 0x444d4142;

/// Only anonymous files and dma-bufs have no type, and only the second have a size.
uint32_t magicByLooks(const raw::Status& status) {
    if ((status.mode & S_IFMT) == 0) return status.size > 0 ? dmaBufMagic : anonymousMagic;
    return status.hasName ? 0 : tmpfsMagic;
}

/// Saves a system call on each import. The kernel mounts these file systems once, so their devices never change.
class FileSystems {
  public:
    uint32_t magicOf(int fd, const raw::Status& status) {
        const uint64_t device = status.inode.device;
        for (const Entry& entry : entries_) {
            if (entry.device.load(std::memory_order_relaxed) == device) return entry.magic;
        }
        if (sandbox::confines()) return magicByLooks(status);
        struct statfs system {};
        const auto magic = fstatfs(fd, &system) == 0 ? static_cast<uint32_t>(system.f_type) : 0;
        for (Entry& entry : entries_) {
            if (entry.magic == magic) entry.device.store(device, std::memory_order_relaxed);
        }
        return magic;
    }

  private:
    struct Entry {
        const uint32_t magic;
        std::atomic<uint64_t> device = UINT64_MAX;
    };

    Entry entries_[3] = {{tmpfsMagic}, {anonymousMagic}, {dmaBufMagic}};
};

constinit FileSystems fileSystems;

Known<FileKind> kindOfAnonymous(int fd) {
    if (sandbox::confines()) return unknown;
    sync_file_info info{};
    if (ioctl(fd, SYNC_IOC_FILE_INFO, &info) == 0) return FileKind::syncFile;

    // A container may refuse the ioctl, and before Linux 5.3 a dma-buf was an anonymous file too.
    char path[40] = "/proc/thread-self/fd/";
    std::to_chars(path + std::string_view(path).size(), path + sizeof path - 1, fd);
    char target[64];
    const ssize_t length = readlink(path, target, sizeof target);
    if (length < 0) return unknown;
    const std::string_view name(target, static_cast<size_t>(length));
    if (name == "anon_inode:sync_file") return FileKind::syncFile;
    return name == "anon_inode:dmabuf" ? FileKind::dmaBuf : FileKind::anonymous;
}

}  // namespace

Known<FileInfo> inspect(int fd, Known<FileKind> ifAnonymous) {
    if (fd < 0) return FileInfo();
    const Known<raw::Status> found = raw::statusOf(fd);
    if (!found) return errno == EBADF ? Known<FileInfo>(FileInfo()) : unknown;

    const raw::Status& status = *found;
    const Inode inode = status.inode;
    if (S_ISFIFO(status.mode)) return FileInfo{FileKind::pipe, inode, unknown};
    if (S_ISSOCK(status.mode)) return FileInfo{FileKind::socket, inode, unknown};
    if (S_ISDIR(status.mode)) return FileInfo{FileKind::directory, inode, unknown};
    if (S_ISCHR(status.mode) || S_ISBLK(status.mode)) return FileInfo{FileKind::device, inode, unknown};

    const uint64_t size = status.size;
    switch (fileSystems.magicOf(fd, status)) {
        case 0:
            return unknown;
        case dmaBufMagic:
            return FileInfo{FileKind::dmaBuf, inode, size};
        case tmpfsMagic:
            return FileInfo{FileKind::memoryFile, inode, size};
        case anonymousMagic: {
            const Known<FileKind> kind = ifAnonymous ? ifAnonymous : kindOfAnonymous(fd);
            return kind ? Known<FileInfo>({*kind, inode, unknown}) : unknown;
        }
        default:
            return FileInfo{FileKind::file, inode, size};
    }
}

bool stillRefersTo(int fd, const FileInfo& file) {
    const Known<FileInfo> now = inspect(fd);
    return now && now->kind != FileKind::closed && now->looksLike(file);
}

}  // namespace vkfd
