#include "os/origin_tag.h"

#include <fcntl.h>

#include "base/guarded.h"
#include "base/lists.h"
#include "os/files.h"
#include "os/gaps.h"
#include "os/sandbox.h"
#include "os/tag_budget.h"

namespace vkfd {
namespace {

/// Records that this process has lately had to do with. A newer one may push out any other.
template <class Key>
class RecentRecords {
  public:
    void remember(const Key& key, const Known<OriginRecord>& record) {
        slots_->with([&](Slots& slots) { slots[indexOf(key)] = {key, record}; });
    }

    Known<OriginRecord> recall(const Key& key) {
        return slots_->with([&](const Slots& slots) {
            const Slot& slot = slots[indexOf(key)];
            return slot.key == key ? slot.record : unknown;
        });
    }

  private:
    struct Slot {
        Key key{};
        Known<OriginRecord> record;
    };
    using Slots = std::array<Slot, 61>;

    static size_t indexOf(Inode inode) { return inode.number % std::tuple_size_v<Slots>; }
    static size_t indexOf(LockRange lock) { return lock.first % std::tuple_size_v<Slots>; }

    Immortal<Guarded<Slots>> slots_;
};

/// What it put on files with their own inode. Recalling that costs no system call.
RecentRecords<Inode> writtenRecords;
/// What it read, by the first lock, which has the digest of the whole. All buffers of a pool have one record.
RecentRecords<LockRange> readRecords;

void rememberRecord(const FileInfo& file, const Known<OriginRecord>& record) {
    if (file.hasOwnInode()) writtenRecords.remember(file.inode, record);
}

struct flock toFlock(short type, LockRange range) {
    struct flock lock {};
    static_assert(sizeof lock.l_start == sizeof range.first, "Compile with _FILE_OFFSET_BITS=64");
    lock.l_type = type;
    lock.l_whence = SEEK_SET;
    lock.l_start = static_cast<off_t>(range.first);
    lock.l_len = static_cast<off_t>(range.last - range.first + 1);
    return lock;
}

bool setLock(int fd, short type, LockRange range) {
    struct flock lock = toFlock(type, range);
    return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

/// A lock that any description of the file holds on these bytes. F_OFD_GETLK would pass over this one's own.
Known<LockRange> lockOnInode(int fd, LockRange within) {
    struct flock lock = toFlock(F_WRLCK, within);
    if (fcntl(fd, F_GETLK, &lock) != 0 || lock.l_type == F_UNLCK) return unknown;
    const auto first = static_cast<uint64_t>(lock.l_start);
    return LockRange{first, lock.l_len != 0 ? first + static_cast<uint64_t>(lock.l_len) - 1 : UINT64_MAX};
}

/// On another file system, F_GETLK may have to wait for a server, so there it is the last resort.
bool answersAtOnce(const FileInfo& file) {
    return file.hasOwnInode() && (file.kind == FileKind::dmaBuf || file.kind == FileKind::memoryFile);
}

}  // namespace

bool tagOrigin(int fd, const FileInfo& file, const OriginTag& tag) {
    if (sandbox::confines() || (!file.hasOwnInode() && !claimTagSlot(fd))) return false;

    const RecordLocks record = encode(tag.record);
    const auto take = [&](LockRange range) { return setLock(fd, F_RDLCK, range); };
    if (!allOf(record, take) || !allOf(encode(tag.annex, record), take)) {
        gaps::note(gaps::Gap::tagsRefused);
        return false;
    }
    rememberRecord(file, tag.record);
    return true;
}

void untagOrigin(int fd) {
    // A voiding lock lies further on, and stays.
    if (!sandbox::confines()) setLock(fd, F_UNLCK, {annexBands.first, voidingLock().first - 1});
}

void voidOrigin(int fd, const FileInfo& file) {
    if (!sandbox::confines()) setLock(fd, F_RDLCK, voidingLock());
    rememberRecord(file, unknown);
}

TagReader::TagReader(int fd, const FileInfo& file) : fd_(fd) {
    if (!answersAtOnce(file)) {
        if (readFdinfo()) return;
        if (!sandbox::confines()) gaps::note(gaps::Gap::noProc);
        if (!file.hasOwnInode()) return;
    }
    record_ = writtenRecords.recall(file.inode);
    if (const Known<LockRange> first = !record_ ? lockOnInode(fd_, recordBand(0)) : unknown) {
        record_ = readRecords.recall(*first);
        if (!record_) askInode(first);
    }
    isProvisional_ = record_ && !locks_;
}

const Known<OriginAnnex>& TagReader::annex() {
    if (!annex_) {
        const auto find = [this](LockRange within) { return findLock(within); };
        annex_.emplace(record_ ? decodeAnnex(find, encode(*record_)) : unknown);
    }
    return *annex_;
}

void TagReader::confirm() {
    isProvisional_ = false;
    annex_.reset();
    if (readFdinfo()) return;
    // Whichever description holds the locks, they tell of this same payload.
    askInode(lockOnInode(fd_, recordBand(0)));
    if (lockOnInode(fd_, voidingLock())) record_ = unknown;
}

bool TagReader::readFdinfo() {
    constexpr size_t maxBytes = 16 << 10;
    if (sandbox::confines()) return false;
    const auto fdinfo = readFile(("/proc/thread-self/fdinfo/" + std::to_string(fd_)).c_str(), maxBytes);
    if (!fdinfo) return false;
    locks_ = locksInFdinfo(*fdinfo);
    record_ = decodeRecord(*locks_);
    return true;
}

void TagReader::askInode(const Known<LockRange>& firstLock) {
    record_ = unknown;
    RecordLocks locks;
    for (size_t index = 0; index < locks.size(); ++index) {
        const Known<LockRange> lock = index == 0 ? firstLock : lockOnInode(fd_, recordBand(index));
        if (!lock) return;
        locks[index] = *lock;
    }
    record_ = decodeRecord(locks);
    readRecords.remember(locks[0], record_);
    // Another description's locks may hide this one's.
    if (!record_) readFdinfo();
}

Known<LockRange> TagReader::findLock(LockRange within) const {
    if (!locks_) return lockOnInode(fd_, within);
    const auto isThere = [&](LockRange lock) { return lock.touches(within); };
    if (count(*locks_, isThere) != 1) return unknown;
    return *std::find_if(locks_->begin(), locks_->end(), isThere);
}

}  // namespace vkfd
