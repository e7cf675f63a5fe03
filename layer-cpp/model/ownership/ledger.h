#pragma once

#include "model/call.h"
#include "model/ownership/call_site.h"
#include "model/ownership/events.h"
#include "os/watch.h"

/// The descriptors that Vulkan left with the program, to find those that it never releases.
namespace vkfd::ledger {

/// A doubtful import is of a file that may be the program's own, named by mistake.
enum class Cause : uint8_t { opaqueExport, otherExport, failedImport, doubtfulImport };

struct Site;

/// The open descriptors of one place in the program.
struct Pile {
    events::OpenDescriptors event;
    Audience audience;
    Site* site;
};

struct Added {
    const Site* site;
    /// Those to blame, when too many are open.
    std::vector<Pile> piles;
};

[[nodiscard]] Added add(Call& call, const WatchedFd& descriptor, Cause cause);

std::pair<CallSite, Audience> describe(const Site* site);

void remove(int fd);

std::vector<Pile> leftAtExit();

/// Its site is never blamed again.
void markReported(const Pile& pile);

}  // namespace vkfd::ledger
