#pragma once

#include <string_view>

#include "base/object.h"

/// registry/language/internal/waits.d.ts describes each.
namespace vkfd::events {

struct QueuedWait {
    std::string_view command;
    Object semaphore;
    bool hasSignal;
    bool dependsOnUnsubmittedSignal;
    std::string_view signalTakenBy;
};

struct QueuedSignal {
    std::string_view command;
    Object semaphore;
    bool hasSignal;
    bool hasImportedPayload;
    bool mayBeHeld;
};

struct QueuedFence {
    std::string_view command;
    Object fence;
    bool hasSignal;
    bool hasImportedPayload;
    bool hasOwnWork;
    bool isProvenUnsignaled;
};

struct StalledWait {
    uint64_t seconds;
    Object blocker;
    bool isImported;
    bool isAwaitedDirectly;
    bool isProvenUnsignaled;
    bool isTimeline;
    uint64_t wantedValue;
    uint64_t value;
};

}  // namespace vkfd::events
