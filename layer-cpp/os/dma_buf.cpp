#include "os/dma_buf.h"

#include <poll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>

#include "os/descriptors.h"
#include "os/process.h"
#include "os/raw.h"
#include "os/sandbox.h"

namespace vkfd {
namespace {

constinit std::atomic<uint64_t> heldDmaBufCount = 0;

}  // namespace

std::unique_ptr<HeldDmaBuf> HeldDmaBuf::hold(int fd, const FileInfo& file) {
    constexpr uint64_t shareOfLimit = 8;
    if (heldDmaBufCount >= openFileLimit() / shareOfLimit) return nullptr;
    auto held = std::make_unique<HeldDmaBuf>();
    const int duplicate = raw::moveAside(duplicateOwn(fd, 3));
    if (duplicate < 0) return nullptr;
    held->own_ = {duplicate, file};
    ++heldDmaBufCount;
    return held;
}

HeldDmaBuf::~HeldDmaBuf() {
    if (own_.fd() < 0) return;
    --heldDmaBufCount;
    if (own_.isStillOpen() == true) raw::close(own_.fd());
}

bool HeldDmaBuf::hasPendingWriter() const {
    if (sandbox::confines()) return false;
    pollfd readable{own_.fd(), POLLIN, 0};
    timespec atOnce{};
    // Not libc's poll, which is a cancellation point. The program may have closed the number, and reused it.
    return syscall(SYS_ppoll, &readable, 1, &atOnce, nullptr, 0) == 0 && own_.isStillOpen() == true;
}

}  // namespace vkfd
