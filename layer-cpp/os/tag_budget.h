#pragma once

namespace vkfd {

/// Syncobjs share an inode with every eventfd and epoll descriptor on the machine, and each `close` of any of them
/// walks that inode's locks. So a tag on a shared inode must first get one of a few slots, which the whole machine
/// shares. The slot is a lock too, and so comes free with the descriptor's last `close`.
/// Call it only outside a sandbox.
bool claimTagSlot(int fd);

}  // namespace vkfd
