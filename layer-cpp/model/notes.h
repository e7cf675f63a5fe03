#pragma once

#include <vector>

#include "base/chain_copy.h"
#include "model/memory.h"
#include "model/ownership/reserved.h"
#include "os/origin_record.h"
#include "os/watch.h"
#include "report/finding.h"

namespace vkfd {

/// What the kernel said of a descriptor. The driver may close it, so later questions get the same answers.
struct SeenDescriptor {
    enum class OriginSource : uint8_t { notAsked, recalled, read };

    int fd = -1;
    Known<reserved::Import> givenAway = unknown;
    Known<FileInfo> file = unknown;
    OriginSource originSource = OriginSource::notAsked;
    Known<OriginRecord> origin = unknown;
    Known<uint32_t> memoryTypeBits = unknown;
};

/// A descriptor on its way to the driver.
struct Handover {
    int programsFd = -1;
    /// The program's own, or a duplicate of it.
    WatchedFd given;
    Known<bool> wasClosedByDriver = unknown;
};

/// What the steps of one call leave for each other. Calls that need none of it, such as submits, never make one.
struct CallNotes {
    std::optional<SeenDescriptor> descriptor;
    std::optional<Handover> handover;
    /// What the driver gets in place of the program's structs.
    ChainCopy substitute;
    /// The driver's answers for the buffer or image that is being created.
    SupportByType plannedSupport;
    const void* planned = nullptr;
    std::optional<std::vector<WatchedFd>> openBeforeExport;
    std::vector<WatchedFd> importedByDestroyed;
    /// What the text of the next finding has shown.
    std::vector<Object> shownObjects;
    std::vector<std::vector<Frame>> shownStacks;
};

}  // namespace vkfd
