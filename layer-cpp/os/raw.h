#pragma once

#include <sys/types.h>

#include <cstdint>

#include "base/known.h"

namespace vkfd {

struct Inode {
    uint64_t device = 0;
    uint64_t number = 0;

    friend bool operator==(const Inode&, const Inode&) = default;
};

/// Bare system calls, for this folder. They are no cancellation points, the preload library does not see them, and
/// they are safe in a signal handler. Only `open` is one that a sandbox may forbid.
namespace raw {

struct Status {
    Inode inode;
    mode_t mode = 0;
    uint64_t size = 0;
    bool hasName = false;
};

Known<Status> statusOf(int fd);

/// It never waits, and the descriptor is closed on exec.
int open(const char* path, int flags);

/// Leaves `errno` alone.
void close(int fd);

ssize_t readAt(int fd, void* buffer, size_t size, off_t offset);

/// Gives a descriptor that the layer keeps a number that the program is not about to get.
int moveAside(int fd);

}  // namespace raw
}  // namespace vkfd
