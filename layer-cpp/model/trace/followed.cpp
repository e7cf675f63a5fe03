#include "model/trace/followed.h"

#include <atomic>

#include "base/guarded.h"

namespace vkfd::followed {
namespace {

struct Entry {
    std::atomic<PayloadName> payload;
    /// One more than the fork depth of the process that holds it, or 0. What a child inherits is not its own doing.
    std::atomic<unsigned> holder;
};

static_assert(std::atomic<PayloadName>::is_always_lock_free);

/// Only the pages of numbers in use are ever touched.
constexpr unsigned followableNumbers = 1 << 18;
constinit Entry entries[followableNumbers];
constinit std::atomic<unsigned> highest = 0;

Entry* entryOf(int fd) { return static_cast<unsigned>(fd) < followableNumbers ? &entries[fd] : nullptr; }
unsigned thisProcess() { return forkDepth() + 1; }

}  // namespace

void add(int fd, PayloadName payload) {
    Entry* entry = entryOf(fd);
    if (entry == nullptr) return;
    const auto number = static_cast<unsigned>(fd);
    for (unsigned seen = highest; seen < number;) highest.compare_exchange_weak(seen, number);
    entry->payload = payload;
    entry->holder = thisProcess();
}

void release(int fd) {
    if (Entry* entry = entryOf(fd)) entry->holder = 0;
}

PayloadName find(int fd) {
    const Entry* entry = entryOf(fd);
    return entry != nullptr && entry->holder == thisProcess() ? entry->payload.load() : PayloadName();
}

PayloadName recall(int fd) {
    const Entry* entry = entryOf(fd);
    return entry != nullptr ? entry->payload.load() : PayloadName();
}

bool mayHoldAny(unsigned first, unsigned last) {
    return first <= highest && (first != last || find(static_cast<int>(first)));
}

void remove(unsigned first, unsigned last, FunctionRef<void(int, PayloadName)> onRemoved) {
    for (unsigned fd = first; fd <= std::min(last, highest.load()); ++fd) {
        if (entries[fd].holder.exchange(0) == thisProcess())
            onRemoved(static_cast<int>(fd), entries[fd].payload.load());
    }
}

}  // namespace vkfd::followed
