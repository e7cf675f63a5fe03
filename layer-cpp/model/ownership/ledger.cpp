#include "model/ownership/ledger.h"

#include <link.h>
#include <unistd.h>

#include <map>
#include <tuple>

#include "generated/checks.h"

namespace vkfd::ledger {
namespace {

/// One place in the program. Without track_ownership there are no stacks, and so one for each command.
struct SiteKey {
    std::string_view command;
    Cause cause;
    decltype(Stack::addresses) addresses;

    bool operator<(const SiteKey& other) const {
        return std::tie(command, cause, addresses) < std::tie(other.command, other.cause, other.addresses);
    }
};

struct Site {
    Stack stack;
    Audience audience;
    bool wasReported = false;
};

using Sites = std::map<SiteKey, Site>;

struct Entry {
    WatchedFd descriptor;
    Sites::value_type* site = nullptr;
};

/// The open descriptors of one site.
struct Pile {
    Sites::value_type* site;
    Site snapshot;
    std::vector<int> numbers;
};

constexpr size_t firstAudit = 4;

class Ledger {
  public:
    /// Returns whether it is time for an audit. `audience` gets the site's last one, to be let go outside the lock.
    bool add(const WatchedFd& descriptor, const SiteKey& key, const Stack& stack, Audience& audience) {
        if (process_ == 0 || forkDepth_ != forkDepth()) startAfresh();
        auto& site = *sites_.try_emplace(key, Site{stack, {}}).first;
        std::swap(site.second.audience, audience);
        const auto number = static_cast<size_t>(descriptor.fd());
        if (number >= entries_.size()) entries_.resize(number + 1);
        count_ += entries_[number].site == nullptr ? 1 : 0;
        entries_[number] = {descriptor, &site};
        return count_ >= nextAudit_;
    }

    void remove(int fd) {
        const auto number = static_cast<size_t>(fd);
        if (number < entries_.size() && std::exchange(entries_[number].site, nullptr) != nullptr) --count_;
    }

    /// The sites to blame, if at least `threshold` descriptors are still open.
    std::vector<Pile> audit(size_t threshold) {
        std::vector<Pile> piles;
        // Where a close cannot be seen, a few mistaken entries do not make a pile.
        if (count_ >= threshold) piles = pilesOf([](Known<bool> isOpen) { return isOpen != false; }, threshold);
        nextAudit_ =
            count_ < threshold / 2 ? std::max(2 * count_, firstAudit) : std::max(threshold, count_ + count_ / 4);
        return piles;
    }

    std::vector<Pile> auditAtExit() {
        if (process_ != getpid() || !isAuditedAtExit) return {};
        return pilesOf([](Known<bool> isOpen) { return isOpen == true; }, 0);
    }

    bool isAuditedAtExit = false;

  private:
    /// What a forked child inherits is its parent's to close.
    void startAfresh() {
        entries_.clear();
        count_ = 0;
        nextAudit_ = firstAudit;
        forkDepth_ = forkDepth();
        process_ = getpid();
    }

    std::vector<Pile> pilesOf(const auto& counts, size_t threshold) {
        std::map<Sites::value_type*, std::vector<int>> numbers;
        for (const Entry& entry : entries_) {
            if (entry.site != nullptr && !counts(entry.descriptor.isStillOpen())) remove(entry.descriptor.fd());
            if (entry.site != nullptr) numbers[entry.site].push_back(entry.descriptor.fd());
        }
        size_t largest = 0;
        for (const auto& [site, open] : numbers) largest = std::max(largest, open.size());

        std::vector<Pile> piles;
        for (auto& [site, open] : numbers) {
            // A site that holds a few beside a real leak is not part of it.
            const bool isToBlame = threshold == 0 || (count_ >= threshold && open.size() * 4 >= largest);
            if (isToBlame && !site->second.wasReported) piles.push_back({site, site->second, std::move(open)});
        }
        std::sort(piles.begin(), piles.end(), [](const Pile& a, const Pile& b) { return a.numbers < b.numbers; });
        return piles;
    }

    Sites sites_;
    /// By number.
    std::vector<Entry> entries_;
    size_t count_ = 0;
    size_t nextAudit_ = firstAudit;
    unsigned forkDepth_ = 0;
    pid_t process_ = 0;
};

Immortal<Guarded<Ledger>> openDescriptors;

/// These take over an opaque descriptor when they import it, and some of their drivers then keep it open.
bool isOtherImporterLoaded() {
    const auto isImporter = [](dl_phdr_info* module, size_t, void*) {
        const std::string_view path = module->dlpi_name != nullptr ? module->dlpi_name : "";
        const std::string_view name = path.substr(path.rfind('/') + 1);
        for (const char* prefix : {"libGL", "libEGL", "libOpenGL", "libcuda", "libOpenCL", "libamdhip", "libze_"}) {
            if (name.starts_with(prefix)) return 1;
        }
        return 0;
    };
    return dl_iterate_phdr(isImporter, nullptr) != 0;
}

void raiseEvent(Call& call, const Pile& pile, bool atExit) {
    constexpr size_t maxExamples = 8;
    const SiteKey& key = pile.site->first;
    // With no stack on record, the call that tips the pile over is most likely from the same place.
    const bool borrowsStack = pile.snapshot.stack.size == 0 && key.command == call.name();
    const facts::OpenDescriptors event{
        .count = pile.numbers.size(),
        .examples = elements(pile.numbers.data(), std::min(pile.numbers.size(), maxExamples)),
        .madeBy = key.command,
        .stack = borrowsStack ? Stack::capture() : pile.snapshot.stack,
        .fromFailedImport = key.cause == Cause::failedImport,
        .atExit = atExit,
        .openFileLimit = watch::openFileLimit(),
        .mayHaveOtherOwner = key.cause == Cause::opaqueExport && isOtherImporterLoaded(),
    };
    const unsigned faultsBefore = call.faultCount();
    check(call, Path(), event);
    if (call.faultCount() != faultsBefore)
        openDescriptors->with([&](Ledger&) { pile.site->second.wasReported = true; });
}

/// A descriptor may rightly outlive its instance, so the end is the end of the process, after its own exit handlers.
__attribute__((destructor)) void reportLeaksAtExit() {
    try {
        for (const Pile& pile : openDescriptors->with([](Ledger& ledger) { return ledger.auditAtExit(); })) {
            Call call("exit", pile.snapshot.audience, Occasion::atExit);
            if (call.settings().trackOwnership) raiseEvent(call, pile, true);
        }
    } catch (const std::bad_alloc&) {
        return;
    }
}

}  // namespace

void add(Call& call, const WatchedFd& descriptor, Cause cause) {
    const Settings& settings = call.settings();
    const Stack stack = settings.trackOwnership ? Stack::capture() : Stack();
    Audience audience = call.audience();
    const bool isAuditDue = openDescriptors->with([&](Ledger& ledger) {
        ledger.isAuditedAtExit |= settings.trackOwnership;
        return ledger.add(descriptor, {call.name(), cause, stack.addresses}, stack, audience);
    });
    if (!isAuditDue) return;

    const size_t threshold = settings.leakThreshold != 0
                                 ? settings.leakThreshold
                                 : std::clamp<uint64_t>(watch::openFileLimit() / 4, firstAudit, 512);
    for (const Pile& pile : openDescriptors->with([&](Ledger& ledger) { return ledger.audit(threshold); })) {
        raiseEvent(call, pile, false);
    }
}

void remove(int fd) {
    openDescriptors->with([&](Ledger& ledger) { ledger.remove(fd); });
}

}  // namespace vkfd::ledger
