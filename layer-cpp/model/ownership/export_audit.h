#pragma once

#include <vector>

#include "os/watch.h"

namespace vkfd {

/// Finds out whether an export is a descriptor that was open before. It is a note of the exporting call.
/// A new descriptor gets the lowest free number, which is cheap to learn. Any other number proves nothing, though: that
/// takes a list of all that was open. So lists are made for a process's first exports, after a surprise, ever more
/// rarely while surprises prove harmless, and always once the driver has been caught.
class ExportAudit {
  public:
    void begin();
    void end(int exported);

    Known<bool> wasOpenBefore() const { return wasOpenBefore_; }

  private:
    Known<std::vector<WatchedFd>> openBefore_;
    Known<int> expected_;
    Known<bool> wasOpenBefore_;
};

}  // namespace vkfd
