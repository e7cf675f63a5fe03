#pragma once

#include "os/inspect.h"
#include "os/observer.h"

namespace vkfd {

/// What the preload library lets the layer see of `close`.
namespace watch {

/// Does nothing if the library is not loaded.
void attachToPreload(const preload::Observer& observer);
bool isAttached();

/// How far past the highest watched number closes are still looked at, as they may belong with its close.
inline constexpr int nearby = 8;

/// False if no WatchedFd can be near this number or a higher one. These three are safe in a signal handler.
bool concerns(unsigned fd);
void noteClosed(unsigned first, unsigned last);
/// False in the child of `vfork`, which shares our memory but not our descriptors. It costs a system call.
bool isOwnProcess();

/// While one lives, its thread is in a Vulkan call, and so no such child: the driver's closes need not ask.
struct InOwnProcess {
    InOwnProcess();
    InOwnProcess(const InOwnProcess&) = delete;
    InOwnProcess& operator=(const InOwnProcess&) = delete;
    ~InOwnProcess();
};

}  // namespace watch

/// A descriptor at one moment. Its number alone would not do: numbers are reused.
class WatchedFd {
  public:
    WatchedFd() = default;
    WatchedFd(int fd, const FileInfo& file);

    int fd() const { return fd_; }
    const FileInfo& file() const { return file_; }

    /// Unknown where closes cannot be seen and the file has no inode of its own to be known by.
    Known<bool> isStillOpen() const;

  private:
    int fd_ = -1;
    FileInfo file_;
    Known<uint32_t> epoch_;
};

}  // namespace vkfd
