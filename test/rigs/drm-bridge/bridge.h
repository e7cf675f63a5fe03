#pragma once

// Mesa's drm-shim plays a GPU well enough for RADV or NVK to start, but it only pretends to share. This library is
// preloaded before it, and has the guest's kernel make the dma-bufs, syncobjs and sync files, so that they are real.
// Work finishes when it is submitted, and the contents of buffers are not shared.

#include <drm.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

/// An ioctl on the played GPU.
struct Request {
    int gpu;
    unsigned long code;
    void* argument;

    /// The size is left out, as structs grow from one version of the headers to the next.
    bool is(unsigned long other) const { return _IOC_NR(code) == _IOC_NR(other); }

    template <class Struct>
    Struct& as() const {
        return *static_cast<Struct*>(argument);
    }
};

/// The kernel's interface passes arrays as integers.
template <class Element>
std::span<Element> arrayAt(uint64_t address, size_t count) {
    return {reinterpret_cast<Element*>(address), count};  // NOLINT(performance-no-int-to-ptr)
}

struct Buffer {
    uint64_t size = 0;
    /// The kernel's buffer that stands for it, once it has been shared.
    uint32_t kernelHandle = 0;
    /// What the driver has attached to it, for an importer to read.
    std::vector<char> metadata;
};

Buffer& bufferOf(int gpu, uint32_t handle);

/// A `point` of 0 is for a binary syncobj.
void signalSyncobj(uint32_t handle, uint64_t point);

int askShim(const Request& request);

/// Each chip's file defines these two.
namespace chip {

/// Gives the handle of a new buffer.
uint32_t createBuffer(int gpu, uint64_t size);

/// The result of one of the chip's own ioctls, or nothing if the shim's answer will do.
std::optional<int> answer(const Request& request);

}  // namespace chip
