#include "model/use/memories.h"

namespace vkfd::usage {

Contents& Memories::add(uint64_t id, bool isImported, const Known<Inode>& inode) {
    remove(id);
    const auto twin = inode ? byInode_.find(*inode) : byInode_.end();
    std::shared_ptr<Contents> contents = twin != byInode_.end() ? twin->second.lock() : std::make_shared<Contents>();
    const Memory& memory = byId_[id] = {std::move(contents), isImported};
    if (inode) identify(memory, *inode);
    return *memory.contents;
}

void Memories::remove(uint64_t id) {
    const auto removed = byId_.extract(id);
    if (!removed) return;
    const std::shared_ptr<Contents>& contents = removed.mapped().contents;
    if (contents.use_count() == 1 && contents->inode) byInode_.erase(*contents->inode);
}

Memory* Memories::find(uint64_t id) {
    const auto found = byId_.find(id);
    return found != byId_.end() ? &found->second : nullptr;
}

void Memories::identify(const Memory& memory, const Inode& inode) {
    if (!memory.contents->inode && byInode_.try_emplace(inode, memory.contents).second) memory.contents->inode = inode;
}

}  // namespace vkfd::usage
