#include "model/ownership/closes.h"

#include "model/ownership/try_guarded.h"
#include "os/descriptors.h"

namespace vkfd::closes {
namespace {

struct Suspect {
    uint64_t run;
    unsigned forkDepth;
    const ledger::Site* site;
    Stack firstClose;
    Stack secondClose;
};

struct History {
    WatchedFd exported;
    const ledger::Site* site = nullptr;
    /// A forked child that closes what it inherited does nothing wrong.
    unsigned forkDepth = 0;
    std::optional<Stack> firstClose;
    std::optional<Suspect> suspect;
};

/// Made on a number's first export, and kept: a signal handler can neither make nor outwait one.
struct Number {
    std::atomic<bool> isFollowed = false;
    TryGuarded<History> history;
};

/// Only the pages of numbers in use are ever touched.
constinit std::atomic<Number*> numbers[1 << 16];
constinit std::atomic<size_t> numbersInUse = 0;
constinit std::atomic<unsigned> suspectCount = 0;

Number* find(int fd) { return static_cast<size_t>(fd) < std::size(numbers) ? numbers[fd].load() : nullptr; }

/// Gives each suspect to `leaves`, and drops it if that says so.
void removeSuspects(const auto& leaves) {
    for (size_t fd = 0; suspectCount != 0 && fd < numbersInUse; ++fd) {
        Number* number = numbers[fd];
        if (number == nullptr) continue;
        number->history.tryWith([&](History& history) {
            if (!history.suspect || !leaves(static_cast<int>(fd), *history.suspect)) return;
            history.suspect.reset();
            --suspectCount;
        });
    }
}

/// Returns whether the number is still to be followed.
bool addClose(History& history, const sweeps::Run& run) {
    if (history.forkDepth != forkDepth()) return false;
    if (!history.firstClose) {
        if (history.exported.isStillOpen() != true) return false;
        history.firstClose = Stack::capture();
        return true;
    }
    // If it is open, it is another file's by now.
    if (isOpen(history.exported.fd())) return false;
    if (run.isSweep || run.number == 0 || history.suspect || !watch::isOwnProcess()) return true;
    history.suspect = {run.number, forkDepth(), history.site, *history.firstClose, Stack::capture()};
    ++suspectCount;
    misuses::announce();
    return true;
}

}  // namespace

void follow(const WatchedFd& exported, const ledger::Site* site) {
    const auto index = static_cast<size_t>(exported.fd());
    if (index >= std::size(numbers) || !watch::isAttached()) return;
    if (numbers[index] == nullptr) numbers[index] = new Number;
    for (size_t inUse = numbersInUse; inUse <= index;) numbersInUse.compare_exchange_weak(inUse, index + 1);

    Number& number = *numbers[index];
    number.isFollowed = number.history.tryWith([&](History& history) {
        history.exported = exported;
        history.site = site;
        history.forkDepth = forkDepth();
        history.firstClose.reset();
    });
}

void forget(int fd) {
    if (Number* number = find(fd)) number->isFollowed = false;
}

bool isFollowed(int fd) {
    const Number* number = find(fd);
    return number != nullptr && number->isFollowed;
}

void noteClose(int fd, const sweeps::Run& run) {
    if (run.isSweep) removeSuspects([&](int, const Suspect& suspect) { return suspect.run == run.number; });
    if (!isFollowed(fd)) return;
    Number& number = *numbers[fd];
    number.history.tryWith([&](History& history) { number.isFollowed = addClose(history, run); });
}

bool hasSuspects() { return suspectCount != 0; }

std::vector<Misuse<events::SecondClose>> takeSuspects() {
    // Nothing may throw while a history is held.
    std::vector<std::pair<int, Suspect>> taken;
    taken.reserve(suspectCount);
    removeSuspects([&](int fd, const Suspect& suspect) {
        if (taken.size() == taken.capacity()) return false;
        if (suspect.forkDepth == forkDepth()) taken.emplace_back(fd, suspect);
        return true;
    });
    if (hasSuspects()) misuses::announce();

    std::vector<Misuse<events::SecondClose>> found;
    for (const auto& [fd, suspect] : taken) {
        auto [place, audience] = ledger::describe(suspect.site);
        found.push_back(
            {{fd, place.command, place.stack, suspect.firstClose, suspect.secondClose}, "close", std::move(audience)});
    }
    return found;
}

}  // namespace vkfd::closes
