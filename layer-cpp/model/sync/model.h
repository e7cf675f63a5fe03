#pragma once

#include <cstdint>

#include "base/known.h"

/// Semaphores, fences and queues as the specification models them. The tracker knows no Vulkan and takes no lock.
namespace vkfd::sync {

using Id = uint64_t;

class Queue;

/// One batch on one queue. Batches are numbered from 1.
struct Work {
    Queue* queue = nullptr;
    uint64_t serial = 0;
    /// Sparse binding and presentation need not wait for the queue's earlier batches, nor those for them.
    bool isOrdered = true;

    friend bool operator==(const Work&, const Work&) = default;
};

enum class Signal : uint8_t { none, submitted, complete, unknown };

enum class Source : uint8_t { created, imported, acquired, unknown };

struct Payload {
    Source source = Source::unknown;
    Known<uint32_t> exportTypes = unknown;
    uint32_t importType = 0;
    /// By reference: from then on, anyone may signal or reset it unseen.
    bool isShared = false;
    Signal signal = Signal::unknown;
};

struct Payloads {
    Payload permanent;
    std::optional<Payload> temporary;

    Payload& current() { return temporary ? *temporary : permanent; }
    const Payload& current() const { return temporary ? *temporary : permanent; }

    Known<bool> hasSignal() const {
        const Payload& payload = current();
        if (payload.isShared || payload.signal == Signal::unknown) return unknown;
        return payload.signal != Signal::none;
    }
};

struct Timeline {
    /// Tells this payload from a later one with the same handle.
    uint64_t generation = 0;
    /// The counter has been seen at this value.
    uint64_t reached = 0;
    /// The counter will get here without any further submission.
    uint64_t assured = 0;
};

struct Semaphore : Payloads {
    Known<uint32_t> flags;
    Known<bool> isTimeline;
    Timeline timeline;
    Work lastSignal;
    Work lastWait;
    /// That payload has since left the semaphore, and the wait with it.
    bool wasWaitOnTemporary = false;
    bool isSignalNewerThanWait = false;
};

struct Fence : Payloads {
    Work work;
};

/// How a payload arrives from, or leaves for, a descriptor.
struct Transfer {
    uint32_t handleType = 0;
    bool byCopy = false;
    bool isTemporary = false;
    Known<uint32_t> exportTypes = unknown;
};

}  // namespace vkfd::sync
