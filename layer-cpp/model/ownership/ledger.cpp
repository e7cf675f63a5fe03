#include "model/ownership/ledger.h"

#include <map>

#include "base/lists.h"
#include "model/call_stack.h"
#include "os/process.h"

namespace vkfd::ledger {

struct Site {
    CallSite place;
    Cause cause;
    Audience audience{};
    bool wasReported = false;
};

namespace {

struct Entry {
    WatchedFd descriptor;
    Site* site = nullptr;
};

/// The open descriptors of one site.
struct OpenAtSite {
    Site* site;
    Site snapshot;
    std::vector<int> numbers;
};

constexpr size_t firstAudit = 4;

class Ledger {
  public:
    /// `audience` gets the site's last one, to be let go outside the lock.
    Site* add(const WatchedFd& descriptor, const CallSite& place, Cause cause, Audience& audience) {
        if (process_ == 0 || forkDepth_ != forkDepth()) startAfresh();
        Site& site = sites_.try_emplace({place, cause}, Site{place, cause}).first->second;
        std::swap(site.audience, audience);
        const auto number = static_cast<size_t>(descriptor.fd());
        if (number >= entries_.size()) entries_.resize(number + 1);
        count_ += entries_[number].site == nullptr ? 1 : 0;
        entries_[number] = {descriptor, &site};
        return &site;
    }

    bool isAuditDue() const { return count_ >= nextAudit_; }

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
        std::map<Site*, std::vector<int>> numbers;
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
            if (isToBlame && !site->wasReported) piles.push_back({site, *site, std::move(open)});
        }
        std::sort(piles.begin(), piles.end(),
                  [](const OpenAtSite& a, const OpenAtSite& b) { return a.numbers < b.numbers; });
        return piles;
    }

    std::map<std::pair<CallSite, Cause>, Site> sites_;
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
        // Whole names: NVIDIA's Vulkan driver is libGLX_nvidia.so.0, and loads libEGL_nvidia.so.0.
        constexpr std::string_view importers[] = {"libGL.so",     "libOpenGL.so",   "libGLX.so",
                                                  "libEGL.so",    "libGLESv2.so",   "libcuda.so",
                                                  "libOpenCL.so", "libamdhip64.so", "libze_loader.so"};
        return anyOf(importers, [&](std::string_view prefix) { return name.starts_with(prefix); });
    });
}

/// `command` is the Vulkan call that is under way, if any.
std::vector<Pile> toPiles(const std::vector<OpenAtSite>& sites, std::optional<std::string_view> command) {
    constexpr size_t maxExamples = 8;
    std::vector<Pile> piles;
    for (const auto& [site, snapshot, numbers] : sites) {
        const auto& [madeBy, stack] = snapshot.place;
        // With no stack on record, the call that tips the pile over is most likely from the same place.
        const bool borrowsStack = stack.size == 0 && madeBy == command;
        events::OpenDescriptors event{
            .count = numbers.size(),
            .examples = {numbers.begin(), numbers.begin() + std::min(numbers.size(), maxExamples)},
            .madeBy = madeBy,
            .stack = borrowsStack ? Stack::capture() : stack,
            .fromFailedImport = snapshot.cause == Cause::failedImport || snapshot.cause == Cause::doubtfulImport,
            .mayBeStrayNumbers = snapshot.cause == Cause::doubtfulImport,
            .atExit = !command,
            .openFileLimit = openFileLimit(),
            .mayHaveOtherOwner = snapshot.cause == Cause::opaqueExport && isOtherImporterLoaded(),
        };
        piles.push_back({std::move(event), snapshot.audience, site});
    }
    return piles;
}

}  // namespace

Added add(Call& call, const WatchedFd& descriptor, Cause cause) {
    const Settings& settings = call.settings();
    const CallSite place{call.name(), settings.trackOwnership ? callStack(call) : Stack()};
    Audience audience = call.audience();
    const auto [site, isAuditDue] = openDescriptors->with([&](Ledger& ledger) {
        ledger.isAuditedAtExit |= settings.trackOwnership;
        const Site* added = ledger.add(descriptor, place, cause, audience);
        return std::pair(added, ledger.isAuditDue());
    });
    if (!isAuditDue) return {site, {}};

    const size_t threshold = settings.leakThreshold != 0 ? settings.leakThreshold
                                                         : std::clamp<uint64_t>(openFileLimit() / 4, firstAudit, 512);
    return {site, toPiles(openDescriptors->with([&](Ledger& ledger) { return ledger.audit(threshold); }), call.name())};
}

std::pair<CallSite, Audience> describe(const Site* site) {
    return openDescriptors->with([&](Ledger&) { return std::pair(site->place, site->audience); });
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
