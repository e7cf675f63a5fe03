#include "model/ownership/reserved.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "generated/checks.h"
#include "model/call.h"
#include "os/files.h"

namespace vkfd::reserved {
namespace {

struct Misuse {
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
    std::optional<Misuse> unreported;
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
Immortal<Guarded<WatchedFd>> placeholder;

/// A forked child that closes all that it inherited does nothing wrong.
bool isOurs(const Reservation& reservation) { return reservation.forkDepth == forkDepth(); }

/// Makes the number refer to an empty file, which keeps no payload alive.
Known<FileInfo> coverWithPlaceholder(int fd) {
    return placeholder->with([&](WatchedFd& empty) -> Known<FileInfo> {
        if (empty.isStillOpen() != true) {
            const int made = memfd_create("vkfd: number reserved after an import", MFD_CLOEXEC);
            empty = {made, inspect(made).value_or(FileInfo())};
        }
        return syscall(SYS_dup3, empty.fd(), fd, O_CLOEXEC) == fd ? Known<FileInfo>(empty.file()) : unknown;
    });
}

void report(const Misuse& misuse, const Import& import, Audience audience) {
    constexpr std::string_view actions[] = {"closed", "duplicated", "sent"};
    Call call(misuse.call, std::move(audience), Occasion::betweenVulkanCalls);
    const facts::DescriptorUse event{misuse.fd, actions[static_cast<size_t>(misuse.use)], misuse.stack, import.call,
                                     import.stack};
    call.guard([&] { check(call, Path(), event); });
}

/// What a signal handler left must not be lost if the program makes no more Vulkan calls.
__attribute__((destructor)) void reportUsesAtExit() {
    if (hasUnreportedUses()) reportUses();
}

}  // namespace

void reserve(int fd, const Import& import, Audience audience) {
    const Known<FileInfo> empty = coverWithPlaceholder(fd);
    const size_t slotCount = std::clamp<uint64_t>(watch::openFileLimit() / 16, 1, slots->size());
    Slot& slot = slots->at(reservationsMade++ % slotCount);
    Reservation swapped{{fd, empty.value_or(FileInfo())}, forkDepth(), import, std::move(audience), std::nullopt};
    const bool isReserved = empty && slot.tryWith([&](Reservation& held) {
        std::swap(held, swapped);
        if (slot.fd.exchange(fd) < 0) swapped.number = {};
    });
    if (!isReserved) return closeOwn(fd);

    // The oldest reservation ends. Its number may have been closed unseen, and be the program's again.
    if (swapped.number.fd() != fd && swapped.number.isStillOpen() == true) closeOwn(swapped.number.fd());
    if (swapped.unreported && isOurs(swapped)) report(*swapped.unreported, swapped.import, std::move(swapped.audience));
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

void noteUse(int fd, preload::Use use, const char* call) {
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
    if (canReportNow) reportUses();
}

bool hasUnreportedUses() { return hasUnreported.load(std::memory_order_relaxed); }

void reportUses() {
    hasUnreported = false;
    for (Slot& slot : *slots) {
        Reservation taken;
        const bool wasFree = slot.tryWith([&](Reservation& held) {
            if (held.unreported && isOurs(held)) taken = held;
            held.unreported.reset();
        });
        if (!wasFree) hasUnreported = true;
        if (taken.unreported) report(*taken.unreported, taken.import, std::move(taken.audience));
    }
}

}  // namespace vkfd::reserved
