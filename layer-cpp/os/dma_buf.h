#pragma once

#include <memory>

#include "os/watch.h"

namespace vkfd {

/// The layer's own descriptor for a dma-buf, as the program's is gone once it has been imported or sent.
class HeldDmaBuf {
  public:
    /// Null if the layer already holds its share of the descriptors that the process may have.
    static std::unique_ptr<HeldDmaBuf> hold(int fd, const FileInfo& file);

    HeldDmaBuf() = default;
    HeldDmaBuf(const HeldDmaBuf&) = delete;
    HeldDmaBuf& operator=(const HeldDmaBuf&) = delete;
    ~HeldDmaBuf();

    /// Whether the kernel confirms that a writer's fence on it has not signaled. It does not wait.
    bool hasPendingWriter() const;

  private:
    WatchedFd own_;
};

}  // namespace vkfd
