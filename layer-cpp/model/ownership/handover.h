#pragma once

#include "base/chain_copy.h"
#include "os/watch.h"

namespace vkfd {

/// A descriptor on its way to the driver. It is a note of the importing call.
class Handover {
  public:
    /// No duplicate gets this number from now on: some layers would take it for that export.
    static void avoidNumber(int exported);

    void begin(int fd, const FileInfo& file);

    /// The arguments for the driver: a copy of the chain from `root` in which `fd`, a member of `holder`, is a
    /// duplicate, so that the program's number stays under the layer's control. If that cannot be done, `root`.
    const void* substituteDuplicate(const void* root, const void* holder, const int& fd);

    /// After a failure the duplicate is the layer's again, unless the driver closed it regardless.
    void takeBack();

    int programsFd() const { return programsFd_; }
    /// The program's own, or the duplicate.
    const WatchedFd& given() const { return given_; }
    bool isDuplicate() const { return given_.fd() != programsFd_; }
    Known<bool> wasClosedByDriver() const { return wasClosedByDriver_; }

  private:
    int programsFd_ = -1;
    WatchedFd given_;
    Known<bool> wasClosedByDriver_;
    ChainCopy substitute_;
    watch::InOwnProcess inOwnProcess_;
};

}  // namespace vkfd
