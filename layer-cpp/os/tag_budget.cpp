#include "os/tag_budget.h"

#include <fcntl.h>

#include <atomic>
#include <bit>
#include <cstdint>

#include "os/gaps.h"

namespace vkfd {
namespace {

constexpr unsigned slotsOnMachine = 32;
/// So that one hoarder leaves some for everyone else.
constexpr int slotsOfProcess = 16;

/// Those that this process has ever taken.
constinit std::atomic<uint32_t> slotsTaken = 0;
constinit std::atomic<unsigned> lastSlot = 0;

struct flock lockOn(unsigned slot, short type) {
    constexpr off_t firstSlot = (off_t{1} << 61) - 2 * slotsOnMachine;
    struct flock lock {};
    lock.l_type = type;
    lock.l_whence = SEEK_SET;
    lock.l_start = firstSlot + 2 * slot;
    lock.l_len = 1;
    return lock;
}

bool isFree(int fd, unsigned slot) {
    struct flock lock = lockOn(slot, F_WRLCK);
    return fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type == F_UNLCK;
}

}  // namespace

bool claimTagSlot(int fd) {
    // A process takes its own slots again before any other, and so stays within its share.
    const uint32_t own = slotsTaken;
    const uint32_t others = std::popcount(own) < slotsOfProcess ? ~own : 0;
    for (const uint32_t candidates : {own, others}) {
        for (unsigned step = 0; step < slotsOnMachine; ++step) {
            const unsigned slot = (lastSlot + step) % slotsOnMachine;
            if ((candidates >> slot & 1) == 0 || !isFree(fd, slot)) continue;
            struct flock lock = lockOn(slot, F_RDLCK);
            const bool isClaimed = fcntl(fd, F_OFD_SETLK, &lock) == 0;
            if (isClaimed) slotsTaken |= 1u << slot;
            if (!isClaimed) gaps::note(gaps::Gap::tagsRefused);
            lastSlot = slot;
            return isClaimed;
        }
    }
    gaps::note(gaps::Gap::tooManyTags);
    return false;
}

}  // namespace vkfd
