#include "report/gap_notices.h"

#include "base/bits.h"
#include "os/gaps.h"

namespace vkfd {
namespace {

std::pair<const char*, const char*> wordsFor(gaps::Gap gap) {
    switch (gap) {
        case gaps::Gap::sandbox:
            return {"exports get no origin record, sync files are not recognized, and stacks have no source lines",
                    "the process has turned on a seccomp sandbox"};
        case gaps::Gap::noProc:
            return {
                "the origin of opaque semaphores and fences is not read on GPU drivers, and stacks may have no source "
                "lines",
                "/proc is not mounted"};
        case gaps::Gap::noMemory:
            return {"the lifetime and state of objects on a device are no longer checked",
                    "the layer ran out of memory"};
        case gaps::Gap::tagsRefused:
            return {"some exports get no origin record", "the kernel refused the lock that carries it"};
        case gaps::Gap::tooManyTags:
            return {"some semaphore and fence exports get no origin record",
                    "many such descriptors are open, and more records would slow other programs down"};
    }
    return {"", ""};
}

}  // namespace

void tellGaps(const Reporter& reporter) {
    for (const uint32_t position : BitPositions(gaps::untold())) {
        const auto gap = static_cast<gaps::Gap>(position);
        const auto [what, why] = wordsFor(gap);
        reporter.notice(what, why);
        gaps::markTold(gap);
    }
}

}  // namespace vkfd
