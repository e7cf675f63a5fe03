#pragma once

#include <cstdint>
#include <string_view>

#include "base/known.h"
#include "os/raw.h"

namespace vkfd {

enum class FileKind : uint8_t {
    closed,
    pipe,
    socket,
    directory,
    dmaBuf,
    syncFile,
    memoryFile,
    file,
    device,
    anonymous
};

/// As `DescriptorKind` in the rule language spells it.
constexpr std::string_view nameOf(FileKind kind) {
    constexpr std::string_view names[] = {"closed",    "pipe",        "socket", "directory", "dma-buf",
                                          "sync file", "memory file", "file",   "device",    "anonymous file"};
    return names[static_cast<size_t>(kind)];
}

/// What a descriptor refers to.
struct FileInfo {
    FileKind kind = FileKind::closed;
    Inode inode;
    Known<uint64_t> size;

    /// Sync files, like other anonymous files, all share one inode.
    bool hasOwnInode() const { return size.has_value(); }
    bool looksLike(const FileInfo& other) const { return kind == other.kind && inode == other.inode; }
};

/// Asks the kernel. It never blocks, changes nothing about the descriptor, and is safe in a signal handler.
/// Telling anonymous files apart costs the most, so a caller that knows the kind may give it.
Known<FileInfo> inspect(int fd, Known<FileKind> ifAnonymous = unknown);

/// Whether the number is open on what looks like the same file.
bool stillRefersTo(int fd, const FileInfo& file);

}  // namespace vkfd
