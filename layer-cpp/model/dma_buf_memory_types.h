#pragma once

#include <array>

#include "os/inspect.h"

namespace vkfd {

/// The driver's recent answers to vkGetMemoryFdPropertiesKHR, by dma-buf. To answer, a GPU driver imports the buffer
/// into the kernel, which costs as much as the import that is being checked.
class DmaBufMemoryTypes {
  public:
    void remember(const FileInfo& file, uint32_t memoryTypeBits) {
        if (file.kind == FileKind::dmaBuf && file.hasOwnInode()) entryFor(file) = {file.inode, memoryTypeBits};
    }

    Known<uint32_t> recall(const FileInfo& file) {
        const Entry& entry = entryFor(file);
        return entry.inode == file.inode ? entry.memoryTypeBits : unknown;
    }

  private:
    struct Entry {
        Inode inode;
        Known<uint32_t> memoryTypeBits;
    };

    /// The kernel numbers dma-bufs in order, so those that are in use together seldom share an entry.
    Entry& entryFor(const FileInfo& file) { return entries_[file.inode.number % entries_.size()]; }

    std::array<Entry, 256> entries_;
};

}  // namespace vkfd
