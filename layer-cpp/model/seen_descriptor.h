#pragma once

#include "model/call.h"
#include "model/ownership/reserved.h"
#include "os/inspect.h"

namespace vkfd {

/// What the kernel said of a descriptor. The driver may close it, so later questions in the call get the same answers.
struct SeenDescriptor {
    int fd = -1;
    Known<reserved::Import> givenAway = unknown;
    Known<FileInfo> file = unknown;
    Known<uint32_t> memoryTypeBits = unknown;
};

inline SeenDescriptor& seeDescriptor(Call& call, int fd, Known<FileKind> ifAnonymous = unknown) {
    auto& seen = call.note<std::optional<SeenDescriptor>>();
    if (!seen || seen->fd != fd) {
        seen = SeenDescriptor{.fd = fd, .givenAway = reserved::find(fd)};
        // A reserved number refers to the layer's placeholder, which says nothing about what the program meant.
        if (!seen->givenAway) seen->file = inspect(fd, ifAnonymous);
    }
    return *seen;
}

/// The file of a descriptor that the driver has just made, if it is open.
inline Known<FileInfo> seeExported(Call& call, int fd, Known<FileKind> ifAnonymous = unknown) {
    const Known<FileInfo>& file = seeDescriptor(call, fd, ifAnonymous).file;
    return file && file->kind != FileKind::closed ? file : unknown;
}

}  // namespace vkfd
