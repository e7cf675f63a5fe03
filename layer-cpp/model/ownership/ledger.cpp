#include "model/ownership/ledger.h"

#include <map>
#include <tuple>

#include "base/lists.h"
#include "os/process.h"

namespace vkfd::ledger {

struct Site {
    Stack stack;
    Audience audience;
    bool wasReported = false;
};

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

using Sites = std::map<SiteKey, Site>;

struct Entry {
    WatchedFd descriptor;
    Sites::value_type* site = nullptr;
};

/// The open descriptors of one site.
struct OpenAtSite {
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
    std::vector<OpenAtSite> audit(size_t threshold) {
        std::vector<OpenAtSite> piles;
        // Where a close cannot be seen, a few mistaken entries do not make a pile.
        if (count_ >= threshold) piles = pilesOf([](Known<bool> isOpen) { return isOpen != false; }, threshold);
        nextAudit_ =
            count_ < threshold / 2 ? std::max(2 * count_, firstAudit) : std::max(threshold, count_ + count_ / 4);
        return piles;
    }

    std::vector<OpenAtSite> auditAtExit() {
        if (process_ != processId() || !isAuditedAtExit) return {};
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
        process_ = processId();
    }

    std::vector<OpenAtSite> pilesOf(const auto& counts, size_t threshold) {
        std::map<Sites::value_type*, std::vector<int>> numbers;
        for (const Entry& entry : entries_) {
            if (entry.site != nullptr && !counts(entry.descriptor.isStillOpen())) remove(entry.descriptor.fd());
            if (entry.site != nullptr) numbers[entry.site].push_back(entry.descriptor.fd());
        }
        size_t largest = 0;
        for (const auto& [site, open] : numbers) largest = std::max(largest, open.size());

        std::vector<OpenAtSite> piles;
        for (auto& [site, open] : numbers) {
            // A site that holds a few beside a real leak is not part of it.
            const bool isToBlame = threshold == 0 || (count_ >= threshold && open.size() * 4 >= largest);
            if (isToBlame && !site->second.wasReported) piles.push_back({site, site->second, std::move(open)});
        }
        std::sort(piles.begin(), piles.end(),
                  [](const OpenAtSite& a, const OpenAtSite& b) { return a.numbers < b.numbers; });
        return piles;
    }

    Sites sites_;
    /// By number.
    std::vector<Entry> entries_;
    size_t count_ = 0;
    size_t nextAudit_ = firstAudit;
    unsigned forkDepth_ = 0;
    int process_ = 0;
};

Immortal<Guarded<Ledger>> openDescriptors;

/// These take over an opaque descriptor when they import it, and some of their drivers then keep it open.
bool isOtherImporterLoaded() {
    return anyLoadedLibrary([](std::string_view name) {
        constexpr std::string_view importers[] = {"libGL",     "libEGL",    "libOpenGL", "libcuda",
                                                  "libOpenCL", "libamdhip", "libze_"};
        return anyOf(importers, [&](std::string_view prefix) { return name.starts_with(prefix); });
    });
}

/// `command` is the Vulkan call that is under way, if any.
std::vector<Pile> toPiles(const std::vector<OpenAtSite>& sites, std::optional<std::string_view> command) {
    constexpr size_t maxExamples = 8;
    std::vector<Pile> piles;
    for (const auto& [site, snapshot, numbers] : sites) {
        const SiteKey& key = site->first;
        // With no stack on record, the call that tips the pile over is most likely from the same place.
        const bool borrowsStack = snapshot.stack.size == 0 && key.command == command;
        events::OpenDescriptors event{
            .count = numbers.size(),
            .examples = {numbers.begin(), numbers.begin() + std::min(numbers.size(), maxExamples)},
            .madeBy = key.command,
            .stack = borrowsStack ? Stack::capture() : snapshot.stack,
            .fromFailedImport = key.cause == Cause::failedImport,
            .atExit = !command,
            .openFileLimit = openFileLimit(),
            .mayHaveOtherOwner = key.cause == Cause::opaqueExport && isOtherImporterLoaded(),
        };
        piles.push_back({std::move(event), snapshot.audience, &site->second});
    }
    return piles;
}

}  // namespace

std::vector<Pile> add(const Call& call, const WatchedFd& descriptor, Cause cause) {
    const Settings& settings = call.settings();
    const Stack stack = settings.trackOwnership ? Stack::capture() : Stack();
    Audience audience = call.audience();
    const bool isAuditDue = openDescriptors->with([&](Ledger& ledger) {
        ledger.isAuditedAtExit |= settings.trackOwnership;
        return ledger.add(descriptor, {call.name(), cause, stack.addresses}, stack, audience);
    });
    if (!isAuditDue) return {};

    const size_t threshold = settings.leakThreshold != 0 ? settings.leakThreshold
                                                         : std::clamp<uint64_t>(openFileLimit() / 4, firstAudit, 512);
    return toPiles(openDescriptors->with([&](Ledger& ledger) { return ledger.audit(threshold); }), call.name());
}

void remove(int fd) {
    openDescriptors->with([&](Ledger& ledger) { ledger.remove(fd); });
}

std::vector<Pile> leftAtExit() {
    return toPiles(openDescriptors->with([](Ledger& ledger) { return ledger.auditAtExit(); }), std::nullopt);
}

void markReported(const Pile& pile) {
    openDescriptors->with([&](Ledger&) { pile.site->wasReported = true; });
}

}  // namespace vkfd::ledger
