#pragma once

#include <cstdint>
#include <map>

#include "os/dma_buf.h"

namespace vkfd::usage {

/// Bytes of an allocation.
struct Range {
    uint64_t begin = 0;
    uint64_t end = 0;

    friend bool operator==(const Range&, const Range&) = default;
};

enum class Owner : uint8_t {
    /// This device has done nothing with it yet.
    untouched,
    /// Also where the layer cannot tell, as that is the state in which every use is allowed.
    thisDevice,
    released,
};

struct Region {
    Range range;
    Owner owner = Owner::untouched;
    /// A buffer on it can be written by what the layer does not follow, with no barrier that names it.
    bool hasWritableBuffer = false;
};

/// The memory behind one descriptor, which several allocations of a device may refer to.
/// Ownership is of memory, not of a resource, so all resources that overlap have one region.
class Contents {
  public:
    /// Makes one region of the range and all that it overlaps.
    Region& cover(Range range);
    Region* regionAt(uint64_t offset);

    Known<Inode> inode;
    bool wasMapped = false;

    std::unique_ptr<HeldDmaBuf> dmaBuf;
    /// Since the last acquire. A pending fence may then be this device's own.
    bool mayBeWrittenHere = false;
    /// The device's counts at the last acquire, or else at the import.
    uint64_t submissionsBefore = 0;
    uint64_t sharedWaitsBefore = 0;

  private:
    /// By their ends. None overlap.
    std::map<uint64_t, Region> regions_;
};

}  // namespace vkfd::usage
