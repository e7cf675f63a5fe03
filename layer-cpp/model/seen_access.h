#pragma once

#include "model/seen_descriptor.h"
#include "os/access_mode.h"

namespace vkfd {

struct SeenAccess {
    Known<bool> isReadOnly;
};

/// Whether the descriptor that a call imports is read-only. Unknown if the driver closed it before anyone asked.
inline Known<bool> seeReadOnly(Call& call, int fd) {
    Known<bool>& seen = call.note<SeenAccess>().isReadOnly;
    const Known<FileInfo>& file = seeDescriptor(call, fd).file;
    if (!seen && file && file->hasOwnInode() && (!call.result() || stillRefersTo(fd, *file))) seen = isReadOnly(fd);
    return seen;
}

}  // namespace vkfd
