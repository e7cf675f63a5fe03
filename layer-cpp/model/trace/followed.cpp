#include "model/trace/followed.h"

#include <atomic>
#include <bit>

#include "base/guarded.h"

namespace vkfd::followed {
namespace {

/// Plain words, as Clang gives up on initializing this many objects at compile time.
struct Entry {
    alignas(sizeof(uint64_t)) uint64_t payloadBits;
    unsigned holderValue;

    PayloadName payload() { return std::bit_cast<PayloadName>(std::atomic_ref(payloadBits).load()); }
    void setPayload(PayloadName name) { std::atomic_ref(payloadBits).store(std::bit_cast<uint64_t>(name)); }
    /// One more than the fork depth of the process that holds it, or 0. What a child inherits is not its own doing.
    std::atomic_ref<unsigned> holder() { return std::atomic_ref(holderValue); }
};

/// Only the pages of numbers in use are ever touched.
constexpr unsigned followableNumbers = 1 << 18;
Entry entries[followableNumbers];
constinit std::atomic<unsigned> highest = 0;

Entry* entryOf(int fd) { return static_cast<unsigned>(fd) < followableNumbers ? &entries[fd] : nullptr; }
unsigned thisProcess() { return forkDepth() + 1; }

}  // namespace

void add(int fd, PayloadName payload) {
    Entry* entry = entryOf(fd);
    if (entry == nullptr) return;
    const auto number = static_cast<unsigned>(fd);
    for (unsigned seen = highest; seen < number;) highest.compare_exchange_weak(seen, number);
    entry->setPayload(payload);
    entry->holder() = thisProcess();
}

void release(int fd) {
    if (Entry* entry = entryOf(fd)) entry->holder() = 0;
}

PayloadName find(int fd) {
    Entry* entry = entryOf(fd);
    return entry != nullptr && entry->holder() == thisProcess() ? entry->payload() : PayloadName();
}

PayloadName recall(int fd) {
    Entry* entry = entryOf(fd);
    return entry != nullptr ? entry->payload() : PayloadName();
}

bool mayHoldAny(unsigned first, unsigned last) {
    return first <= highest && (first != last || find(static_cast<int>(first)));
}

void remove(unsigned first, unsigned last, FunctionRef<void(int, PayloadName)> onRemoved) {
    for (unsigned fd = first; fd <= std::min(last, highest.load()); ++fd) {
        if (entries[fd].holder().exchange(0) == thisProcess()) onRemoved(static_cast<int>(fd), entries[fd].payload());
    }
}

}  // namespace vkfd::followed
