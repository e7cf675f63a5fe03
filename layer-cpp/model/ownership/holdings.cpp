#include "model/ownership/holdings.h"

#include <algorithm>

namespace vkfd {

Holdings::Holding& Holdings::hold(Object object) {
    Holding& holding = held_[object];
    if (holding.serial == 0) holding.serial = ++serials_;
    return holding;
}

void Holdings::dropImport(Holding& holding) {
    if (holding.importedAt == nullptr) return;
    Tally& tally = std::exchange(holding.importedAt, nullptr)->second;
    --tally.liveImports;
    // A set that has shrunk may pile up afresh.
    tally.nextLook = std::min(tally.nextLook, 2 * tally.liveImports + firstLook);
}

Known<size_t> Holdings::addImport(Object object, const CallSite& site, const Known<Exporter>& exporter) {
    Sites::value_type& place = *sites_.try_emplace(site).first;
    Holding& holding = hold(object);
    dropImport(holding);
    holding.importedAt = &place;
    holding.exporter = exporter;

    Tally& tally = place.second;
    if (++tally.liveImports < tally.nextLook || tally.wasReported) return unknown;
    // Growing steps keep the cost of all looks in proportion to the imports.
    tally.nextLook = tally.liveImports + std::max<size_t>(tally.liveImports / 16, 2);
    return tally.liveImports;
}

void Holdings::addExport(Object object, const CallSite& site) {
    Sites::value_type& place = *sites_.try_emplace(site).first;
    hold(object).exportedAt = &place;
}

void Holdings::remove(Object object) {
    const auto found = held_.find(object);
    if (found == held_.end()) return;
    dropImport(found->second);
    held_.erase(found);
}

void Holdings::markReported(const CallSite& site) { sites_[site].wasReported = true; }

Known<Holdings::Import> Holdings::importOf(Object object) const {
    const auto found = held_.find(object);
    if (found == held_.end() || found->second.importedAt == nullptr) return unknown;
    return Import{found->second.importedAt->first, found->second.exporter};
}

Known<CallSite> Holdings::exportOf(Object object) const {
    const auto found = held_.find(object);
    if (found == held_.end() || found->second.exportedAt == nullptr) return unknown;
    return found->second.exportedAt->first;
}

std::vector<events::ObjectsLeft> Holdings::bySite() const {
    std::map<uint64_t, const decltype(held_)::value_type*> oldestFirst;
    for (const auto& entry : held_) oldestFirst[entry.second.serial] = &entry;

    std::vector<events::ObjectsLeft> groups;
    std::unordered_map<const CallSite*, size_t> groupOf;
    for (const auto& [serial, entry] : oldestFirst) {
        const auto& [object, holding] = *entry;
        const bool isImport = holding.importedAt != nullptr;
        const CallSite& site = (isImport ? holding.importedAt : holding.exportedAt)->first;
        const auto [position, isNew] = groupOf.try_emplace(&site, groups.size());
        if (isNew) groups.push_back({0, object, isImport, site.command, site.stack});
        ++groups[position->second].count;
    }
    return groups;
}

}  // namespace vkfd
