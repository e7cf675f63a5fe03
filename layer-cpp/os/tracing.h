#pragma once

#include "base/known.h"
#include "base/payload_name.h"
#include "os/observer.h"

/// What a trace needs of the system.
namespace vkfd::tracing {

/// False if the preload library is not loaded, or is of a release that cannot trace.
bool attachToPreload(const preload::Tracer& tracer);
bool isAttached();

/// False in the child of `vfork`, which shares our memory but not our descriptors.
bool isOwnProcess();

int threadId();

/// Another at each call, and in each process. Not for secrets.
uint64_t uniqueNumber();

/// A file that shares its inode is named by a mark: one lock, which travels with it as an origin record does.
/// This gives the mark that it has. If it has none, it gets `offered` where that is possible.
Known<PayloadName> markOf(int fd, PayloadName offered = {});

}  // namespace vkfd::tracing
