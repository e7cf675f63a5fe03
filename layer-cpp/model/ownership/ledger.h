#pragma once

#include "model/call.h"
#include "model/ownership/events.h"
#include "os/watch.h"

/// The descriptors that Vulkan left with the program, to find those that it never releases.
namespace vkfd::ledger {

enum class Cause : uint8_t { opaqueExport, otherExport, failedImport };

struct Site;

/// The open descriptors of one place in the program.
struct Pile {
    events::OpenDescriptors event;
    Audience audience;
    Site* site;
};

/// Gives the piles to blame, when too many are open.
[[nodiscard]] std::vector<Pile> add(const Call& call, const WatchedFd& descriptor, Cause cause);

void remove(int fd);

std::vector<Pile> leftAtExit();

/// Its site is never blamed again.
void markReported(const Pile& pile);

}  // namespace vkfd::ledger
