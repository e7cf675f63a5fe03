#pragma once

#include "model/ownership/ledger.h"
#include "model/ownership/misuse.h"
#include "model/ownership/sweeps.h"

/// Follows the number of each export past its close, to see it closed again while it is still free.
namespace vkfd::closes {

void follow(const WatchedFd& exported, const ledger::Site* site);

/// An import takes it.
void forget(int fd);

/// These three are safe in a signal handler.
bool isFollowed(int fd);
/// Before the close. A second one is only a suspect while its run may yet prove to be a sweep.
void noteClose(int fd, const sweeps::Run& run);
bool hasSuspects();

std::vector<Misuse<events::SecondClose>> takeSuspects();

}  // namespace vkfd::closes
