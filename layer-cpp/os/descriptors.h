#pragma once

#include <vector>

#include "os/watch.h"

/// What the layer does with the program's descriptors. The preload library sees none of it.
namespace vkfd {

/// On the first free number from `lowest`, and closed on exec; or -1.
int duplicateOwn(int fd, int lowest);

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
