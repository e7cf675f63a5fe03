#include "model/ownership/reserved.h"

#include <algorithm>

#include "base/lists.h"
#include "model/ownership/try_guarded.h"
#include "os/descriptors.h"
#include "os/files.h"
#include "os/process.h"

namespace vkfd::reserved {
namespace {

struct SeenUse {
    int fd;
    preload::Use use;
    const char* call;
    Stack stack;
    bool isInSweep;
};

struct Reservation {
    WatchedFd number;
    unsigned forkDepth = 0;
    Import import;
    Audience audience;
    std::optional<SeenUse> unreported;
};

struct Slot : TryGuarded<Reservation> {
    std::atomic<int> fd = -1;
};

using Slots = std::array<Slot, 64>;
Immortal<Slots> slots;
constinit std::atomic<size_t> slotsInUse = 0;
constinit std::atomic<size_t> nextSlot = 0;

/// Each in turn. A low limit on descriptors allows fewer, and is looked up once in each round.
Slot& takeOldestSlot() {
    size_t index = nextSlot++;
    if (index >= slotsInUse) {
        slotsInUse = std::clamp<uint64_t>(openFileLimit() / 16, 1, slots->size());
        index = 0;
        nextSlot = 1;
    }
    return (*slots)[index];
}

/// A forked child that closes all that it inherited does nothing wrong.
bool isOurs(const Reservation& reservation) { return reservation.forkDepth == forkDepth(); }

Known<UseAfterImport> misuseOf(Reservation reservation) {
    if (!reservation.unreported || !isOurs(reservation)) return unknown;
    constexpr std::string_view actions[] = {"closed", "duplicated", "sent"};
    const auto& [fd, use, call, stack, isInSweep] = *reservation.unreported;
    const Import& import = reservation.import;
    return UseAfterImport{{fd, actions[static_cast<size_t>(use)], stack, import.call, import.stack, isInSweep},
                          call,
                          std::move(reservation.audience)};
}

/// The reservation that ends hands on its empty file, unless its number was closed unseen and is the program's again.
Known<FileInfo> cover(int fd, const Slot& slot, const WatchedFd& ending) {
    const bool canHandOn = slot.fd >= 0 && ending.fd() != fd && ending.isStillOpen() == true;
    return canHandOn && moveOwn(ending.fd(), fd) ? ending.file() : coverWithPlaceholder(fd);
}

}  // namespace

Known<UseAfterImport> reserve(int fd, const Import& import, Audience audience) {
    Slot& slot = takeOldestSlot();
    Reservation swapped{{}, forkDepth(), import, std::move(audience), std::nullopt};
    Known<FileInfo> empty;
    slot.tryWith([&](Reservation& held) {
        empty = cover(fd, slot, held.number);
        if (!empty) return;
        swapped.number = {fd, *empty};
        std::swap(held, swapped);
        slot.fd = fd;
    });
    if (!empty) closeOwn(fd);
    return misuseOf(std::move(swapped));
}

bool holds(int fd) {
    return slotsInUse != 0 && anyOf(*slots, [&](const Slot& slot) { return slot.fd == fd; });
}

Known<Import> find(int fd) {
    Known<Import> import;
    if (slotsInUse == 0 || fd < 0) return import;
    for (Slot& slot : *slots) {
        if (slot.fd != fd) continue;
        slot.tryWith([&](const Reservation& held) {
            if (held.number.fd() == fd && held.number.isStillOpen() == true) import = held.import;
        });
    }
    return import;
}

bool noteUse(int fd, preload::Use use, const char* call, bool isInSweep) {
    bool canReportNow = false;
    if (!holds(fd) || !watch::isOwnProcess()) return false;
    for (Slot& slot : *slots) {
        if (slot.fd != fd) continue;
        slot.tryWith([&](Reservation& held) {
            if (held.number.fd() != fd) return;
            const bool isMisuse = isOurs(held) && held.number.isStillOpen() == true;
            if (use == preload::Use::closed) slot.fd = -1;
            if (!isMisuse || held.unreported) return;
            held.unreported = {fd, use, call, Stack::capture(), isInSweep};
            misuses::announce();
            canReportNow = !held.unreported->stack.isInSignalHandler;
        });
    }
    return canReportNow;
}

std::vector<UseAfterImport> takeMisuses() {
    std::vector<UseAfterImport> found;
    for (Slot& slot : *slots) {
        Reservation taken;
        const bool wasFree = slot.tryWith([&](Reservation& held) {
            if (held.unreported) taken = held;
            held.unreported.reset();
        });
        if (!wasFree) misuses::announce();
        if (Known<UseAfterImport> misuse = misuseOf(std::move(taken))) found.push_back(*std::move(misuse));
    }
    return found;
}

}  // namespace vkfd::reserved
