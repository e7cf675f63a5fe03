#include "model/ownership/reserved.h"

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
};

struct Reservation {
    WatchedFd number;
    unsigned forkDepth = 0;
    Import import;
    Audience audience;
    std::optional<SeenUse> unreported;
};

/// A signal handler must not wait for a lock, so whoever finds a slot busy goes without it.
class Slot {
  public:
    std::atomic<int> fd = -1;

    bool tryWith(const auto& work) {
        if (isBusy_.exchange(true, std::memory_order_acquire)) return false;
        work(reservation_);
        isBusy_.store(false, std::memory_order_release);
        return true;
    }

  private:
    std::atomic<bool> isBusy_ = false;
    Reservation reservation_;
};

using Slots = std::array<Slot, 64>;
Immortal<Slots> slots;
constinit std::atomic<size_t> reservationsMade = 0;
constinit std::atomic<bool> hasUnreported = false;

/// A forked child that closes all that it inherited does nothing wrong.
bool isOurs(const Reservation& reservation) { return reservation.forkDepth == forkDepth(); }

Known<Misuse> misuseOf(Reservation reservation) {
    if (!reservation.unreported || !isOurs(reservation)) return unknown;
    constexpr std::string_view actions[] = {"closed", "duplicated", "sent"};
    const auto& [fd, use, call, stack] = *reservation.unreported;
    const Import& import = reservation.import;
    return Misuse{{fd, actions[static_cast<size_t>(use)], stack, import.call, import.stack},
                  call,
                  std::move(reservation.audience)};
}

}  // namespace

Known<Misuse> reserve(int fd, const Import& import, Audience audience) {
    const Known<FileInfo> empty = coverWithPlaceholder(fd);
    const size_t slotCount = std::clamp<uint64_t>(openFileLimit() / 16, 1, slots->size());
    Slot& slot = slots->at(reservationsMade++ % slotCount);
    Reservation swapped{{fd, empty.value_or(FileInfo())}, forkDepth(), import, std::move(audience), std::nullopt};
    const bool isReserved = empty && slot.tryWith([&](Reservation& held) {
        std::swap(held, swapped);
        if (slot.fd.exchange(fd) < 0) swapped.number = {};
    });
    if (!isReserved) {
        closeOwn(fd);
        return unknown;
    }

    // The oldest reservation ends. Its number may have been closed unseen, and be the program's again.
    if (swapped.number.fd() != fd && swapped.number.isStillOpen() == true) closeOwn(swapped.number.fd());
    return misuseOf(std::move(swapped));
}

Known<Import> find(int fd) {
    Known<Import> import;
    if (reservationsMade == 0 || fd < 0) return import;
    for (Slot& slot : *slots) {
        if (slot.fd != fd) continue;
        slot.tryWith([&](const Reservation& held) {
            if (held.number.fd() == fd && held.number.isStillOpen() == true) import = held.import;
        });
    }
    return import;
}

bool noteUse(int fd, preload::Use use, const char* call) {
    bool canReportNow = false;
    for (Slot& slot : *slots) {
        if (slot.fd != fd) continue;
        slot.tryWith([&](Reservation& held) {
            if (held.number.fd() != fd) return;
            const bool isMisuse = isOurs(held) && held.number.isStillOpen() == true;
            if (use == preload::Use::closed) slot.fd = -1;
            if (!isMisuse || held.unreported) return;
            held.unreported = {fd, use, call, Stack::capture()};
            hasUnreported = true;
            canReportNow = !held.unreported->stack.isInSignalHandler;
        });
    }
    return canReportNow;
}

bool hasUnreportedUses() { return hasUnreported.load(std::memory_order_relaxed); }

std::vector<Misuse> takeMisuses() {
    std::vector<Misuse> misuses;
    hasUnreported = false;
    for (Slot& slot : *slots) {
        Reservation taken;
        const bool wasFree = slot.tryWith([&](Reservation& held) {
            if (held.unreported) taken = held;
            held.unreported.reset();
        });
        if (!wasFree) hasUnreported = true;
        if (Known<Misuse> misuse = misuseOf(std::move(taken))) misuses.push_back(*std::move(misuse));
    }
    return misuses;
}

}  // namespace vkfd::reserved
