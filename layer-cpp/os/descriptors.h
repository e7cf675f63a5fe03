#pragma once

#include <vector>

#include "os/watch.h"

/// What the layer does with the program's descriptors. The preload library sees none of it.
namespace vkfd {

/// On the first free number from `lowest`, and closed on exec; or -1.
int duplicateOwn(int fd, int lowest);

/// Makes `target` refer to the layer's own descriptor, and closes that.
bool moveOwn(int fd, int target);

/// Safe in a signal handler.
bool isOpen(int fd);

/// What the next new descriptor would get.
Known<int> lowestFreeNumber();

/// A driver may export any of these kinds; never a pipe, a socket, a directory or a file on disk.
constexpr bool canHoldPayload(FileKind kind) {
    return kind == FileKind::dmaBuf || kind == FileKind::syncFile || kind == FileKind::memoryFile ||
           kind == FileKind::device || kind == FileKind::anonymous;
}

Known<bool> isCloseOnExec(int fd);

/// Whether both numbers refer to one open file description.
Known<bool> isSameDescription(int fd, int other);

Known<std::vector<WatchedFd>> listOpenDescriptors();

/// An empty file, made early as a sandbox would not allow it later.
void makePlaceholder();
void dropPlaceholder();

/// Makes the number refer to that file, which keeps no payload alive.
Known<FileInfo> coverWithPlaceholder(int fd);

}  // namespace vkfd
