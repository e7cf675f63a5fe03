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

/// What took a binary semaphore's last signal.
enum class Taker : uint8_t { nothing, wait, waitOnImport, exportByCopy };

struct Payloads {
    Payload permanent;
    std::optional<Payload> temporary;
    Taker lastTaker = Taker::nothing;

    Payload& current() { return temporary ? *temporary : permanent; }
    const Payload& current() const { return temporary ? *temporary : permanent; }

    Known<bool> hasSignal() const {
        const Payload& payload = current();
        if (payload.isShared || payload.signal == Signal::unknown) return unknown;
        return payload.signal != Signal::none;
    }

    void takeByWait() { take(temporary && temporary->source == Source::imported ? Taker::waitOnImport : Taker::wait); }

    void take(Taker taker) {
        if (!temporary) permanent.signal = Signal::none;
        temporary.reset();
        lastTaker = taker;
    }
};

struct Timeline {
    /// Tells this payload from a later one with the same handle.
    uint64_t generation = 0;
    /// The counter has been seen at this value.
    uint64_t reached = 0;
    /// The counter will get here without any further submission.
    uint64_t assured = 0;
    /// The highest signal that a queue no longer remembers.
    uint64_t forgotten = 0;
};

/// A semaphore or a fence.
struct Primitive : Payloads {
    /// It has been imported into or exported from, at any time.
    bool isExternal = false;
};

struct Semaphore : Primitive {
    Known<uint32_t> flags;
    Known<bool> isTimeline;
    Timeline timeline;
    Work lastSignal;
    Work lastWait;
    /// That payload has since left the semaphore, and the wait with it.
    bool wasWaitOnTemporary = false;
    bool isSignalNewerThanWait = false;
    /// How the `Rehearsal` with this number has left it so far.
    uint64_t rehearsal = 0;
    Payloads rehearsed;
};

struct Fence : Primitive {
    Work work;

    bool showsOnlyItsOwnWork() const { return !temporary && !permanent.isShared; }
};

/// How a payload arrives from, or leaves for, a descriptor.
struct Transfer {
    uint32_t handleType = 0;
    bool byCopy = false;
    bool isTemporary = false;
    Known<uint32_t> exportTypes = unknown;
    /// Of a copy: it is known to have signaled already.
    bool isSignaled = false;
};

}  // namespace vkfd::sync
