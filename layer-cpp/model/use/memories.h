#pragma once

#include <unordered_map>

#include "model/use/contents.h"

namespace vkfd::usage {

struct Memory {
    std::shared_ptr<Contents> contents;
    bool isImported = false;
};

/// The allocations of a device that were imported from a descriptor, or can be exported as one.
class Memories {
  public:
    /// An import of a file that the device already has joins that allocation's contents.
    Contents& add(uint64_t id, bool isImported, const Known<Inode>& inode);
    void remove(uint64_t id);
    Memory* find(uint64_t id);

    /// Lets later imports of this file find the contents.
    void identify(const Memory& memory, const Inode& inode);

  private:
    struct InodeHash {
        size_t operator()(const Inode& inode) const { return static_cast<size_t>(inode.number); }
    };

    std::unordered_map<uint64_t, Memory> byId_;
    std::unordered_map<Inode, std::weak_ptr<Contents>, InodeHash> byInode_;
};

}  // namespace vkfd::usage
