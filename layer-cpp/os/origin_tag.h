#pragma once

#include "os/inspect.h"
#include "os/origin_annex.h"

/// Puts origin records on descriptors and gets them back. Where the kernel refuses, the origin is just unknown.
namespace vkfd {

/// A record and its annex.
struct OriginTag {
    OriginRecord record;
    OriginAnnex annex;

    friend bool operator==(const OriginTag&, const OriginTag&) = default;
};

/// Gives whether the descriptor has it now.
bool tagOrigin(int fd, const FileInfo& file, const OriginTag& tag);

/// Makes way for another tag. Two on one description void each other.
void untagOrigin(int fd);

/// For a descriptor that no one record is true of.
void voidOrigin(int fd, const FileInfo& file);

/// Reads one descriptor's tag in the cheapest way, and its annex only on demand.
class TagReader {
  public:
    TagReader(int fd, const FileInfo& file);

    int fd() const { return fd_; }
    const Known<OriginRecord>& record() const { return record_; }
    const Known<OriginAnnex>& annex();

    /// The record is the file's, but this description may lack it or have it voided.
    /// That is good for clearing an import, and never for accusing one.
    bool isProvisional() const { return isProvisional_; }
    void confirm();

  private:
    bool readFdinfo();
    void askInode(const Known<LockRange>& firstLock);
    Known<LockRange> findLock(LockRange within) const;

    int fd_;
    /// The description's own, once fdinfo has been read.
    Known<std::vector<LockRange>> locks_;
    Known<OriginRecord> record_;
    std::optional<Known<OriginAnnex>> annex_;
    bool isProvisional_ = false;
};

}  // namespace vkfd
