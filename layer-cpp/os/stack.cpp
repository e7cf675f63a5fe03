#include "os/stack.h"

#include <unwind.h>

#include <atomic>

// The linker marks where the layer's own code starts and ends.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" __attribute__((visibility("hidden"))) const char __ehdr_start[], __etext[];

namespace vkfd {
namespace {

/// A stack, and where in memory each of its return addresses lay.
struct Walk {
    struct Step {
        const uintptr_t* place;
        uintptr_t returnAddress;
    };

    Stack stack;
    std::array<Step, 48> steps{};
    size_t stepCount = 0;
    unsigned depth = 0;
    /// False after a signal's frame, and on machines that keep return addresses elsewhere than x86 does.
    bool canBeRecognized = true;

    /// Each address that is still there shows which frame comes next, so this never reads past the stack's end.
    __attribute__((no_sanitize("address", "thread"))) bool isStillTrue() const {
        for (size_t index = 0; index < stepCount; ++index) {
            if (*steps[index].place != steps[index].returnAddress) return false;
        }
        return true;
    }
};

/// A signal handler must not wait for a lock, so whoever finds one busy goes without it.
struct RecentWalk {
    std::atomic<const void*> start = nullptr;
    std::atomic<bool> isBusy = false;
    Walk walk;

    bool tryWith(const auto& work) {
        if (isBusy.exchange(true, std::memory_order_acquire)) return false;
        const bool result = work();
        isBusy.store(false, std::memory_order_release);
        return result;
    }
};

constinit std::array<RecentWalk, 32> recentWalks{};
constinit std::atomic<size_t> walksMade = 0;

bool isOwnCode(uintptr_t address) {
    return address >= reinterpret_cast<uintptr_t>(__ehdr_start) && address < reinterpret_cast<uintptr_t>(__etext);
}

struct Unwinding {
    Walk walk;
    const void* start;
};

__attribute__((no_sanitize("address", "thread"))) _Unwind_Reason_Code addFrame(_Unwind_Context* context, void* data) {
    auto& [walk, start] = *static_cast<Unwinding*>(data);
    Stack& stack = walk.stack;
    int wasInterrupted = 0;
    const uintptr_t address = _Unwind_GetIPInfo(context, &wasInterrupted);
    stack.isInSignalHandler |= wasInterrupted != 0;
    if (address != 0 && stack.size < stack.addresses.size()) {
        // A return address is just past its call, and may be on the next line.
        if (!isOwnCode(address)) stack.addresses[stack.size++] = wasInterrupted != 0 ? address : address - 1;
        const uintptr_t* place =
            reinterpret_cast<const uintptr_t*>(_Unwind_GetCFA(context)) - 1;  // NOLINT(performance-no-int-to-ptr)
        if (place > start) {
            walk.canBeRecognized &= wasInterrupted == 0 && walk.stepCount < walk.steps.size() && *place == address;
            if (walk.canBeRecognized) walk.steps[walk.stepCount++] = {place, address};
        }
    }
    // The frame of a signal may be further out than the ones that are kept.
    return ++walk.depth < 128 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

}  // namespace

__attribute__((noinline)) Stack Stack::capture() {
    const void* start = __builtin_frame_address(0);
    Stack recalled;
    for (RecentWalk& recent : recentWalks) {
        const auto recall = [&] {
            if (recent.start != start || !recent.walk.isStillTrue()) return false;
            recalled = recent.walk.stack;
            return true;
        };
        if (recent.start.load(std::memory_order_relaxed) == start && recent.tryWith(recall)) return recalled;
    }

    Unwinding unwinding{{}, start};
    const Walk& walk = unwinding.walk;
    _Unwind_Backtrace(addFrame, &unwinding);
    if (walk.canBeRecognized && walk.stepCount > 0 && !walk.stack.isInSignalHandler) {
        RecentWalk& oldest = recentWalks[walksMade++ % recentWalks.size()];
        oldest.tryWith([&] {
            oldest.walk = walk;
            oldest.start = start;
            return true;
        });
    }
    return walk.stack;
}

}  // namespace vkfd
