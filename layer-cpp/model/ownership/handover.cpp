#include "model/ownership/handover.h"

#include <atomic>

#include "base/chain.h"
#include "os/descriptors.h"
#include "os/files.h"

namespace vkfd {
namespace {

constinit std::atomic<int> lowestForDuplicates = 3;

/// Copies the chain from `root` up to `holder`, and returns the copy of `fd`. Null if a struct's size is unknown.
int* copyUpTo(ChainCopy& copy, const void* root, const void* holder, const int& fd) {
    for (const VkBaseInStructure& link : Chain(root)) {
        VkBaseOutStructure* added = copy.append(link);
        if (added == nullptr) break;
        if (&link != holder) continue;
        added->pNext = reinterpret_cast<VkBaseOutStructure*>(const_cast<VkBaseInStructure*>(link.pNext));
        const ptrdiff_t offset = reinterpret_cast<const std::byte*>(&fd) - static_cast<const std::byte*>(holder);
        return reinterpret_cast<int*>(reinterpret_cast<std::byte*>(added) + offset);
    }
    return nullptr;
}

}  // namespace

void Handover::avoidNumber(int exported) {
    for (int lowest = lowestForDuplicates; lowest <= exported;)
        lowestForDuplicates.compare_exchange_weak(lowest, exported + 1);
}

void Handover::begin(int fd, const FileInfo& file) {
    programsFd_ = fd;
    given_ = {fd, file};
}

const void* Handover::substituteDuplicate(const void* root, const void* holder, const int& fd) {
    int* copy = copyUpTo(substitute_, root, holder, fd);
    const int duplicate = copy != nullptr ? duplicateOwn(fd, lowestForDuplicates) : -1;
    if (duplicate < 0) return root;
    *copy = duplicate;
    given_ = {duplicate, given_.file()};
    return substitute_.head();
}

void Handover::takeBack() {
    Known<bool> isOpen = given_.isStillOpen();
    if (isDuplicate() && !isOpen) isOpen = isSameDescription(given_.fd(), programsFd_);
    if (isOpen) wasClosedByDriver_ = !*isOpen;
    if (isDuplicate() && isOpen == true) closeOwn(given_.fd());
}

}  // namespace vkfd
