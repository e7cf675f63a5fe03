#include "os/origin_tag.h"

#include <fcntl.h>

#include "base/guarded.h"
#include "os/files.h"

namespace vkfd {
namespace {

struct RecentTag {
    Inode inode;
    Known<OriginRecord> record;
};

using RecentTags = std::array<RecentTag, 64>;
Immortal<Guarded<RecentTags>> recentTags;

RecentTag& slotOf(RecentTags& tags, const FileInfo& file) { return tags[file.inode.number % tags.size()]; }

void remember(const FileInfo& file, const Known<OriginRecord>& record) {
    if (file.hasOwnInode()) recentTags->with([&](RecentTags& tags) { slotOf(tags, file) = {file.inode, record}; });
}

bool takeLock(int fd, LockRange range) {
    struct flock lock {};
    lock.l_type = F_RDLCK;
    lock.l_whence = SEEK_SET;
    lock.l_start = static_cast<off_t>(range.first);
    lock.l_len = static_cast<off_t>(range.last - range.first + 1);
    return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

}  // namespace

void tagOrigin(int fd, const FileInfo& file, const OriginRecord& record) {
    for (const LockRange range : encode(record)) {
        if (!takeLock(fd, range)) return;
    }
    remember(file, record);
}

void voidOrigin(int fd, const FileInfo& file) {
    takeLock(fd, voidingLock());
    remember(file, unknown);
}

Known<OriginRecord> readOrigin(int fd) {
    constexpr size_t maxBytes = 16 << 10;
    const auto fdinfo = readFile(("/proc/thread-self/fdinfo/" + std::to_string(fd)).c_str(), maxBytes);
    return fdinfo ? decodeFdinfo(*fdinfo) : unknown;
}

Known<OriginRecord> recallOrigin(const FileInfo& file) {
    return recentTags->with([&](RecentTags& tags) {
        const RecentTag& tag = slotOf(tags, file);
        return tag.inode == file.inode ? tag.record : unknown;
    });
}

}  // namespace vkfd
