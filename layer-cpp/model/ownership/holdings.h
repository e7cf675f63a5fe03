#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "base/known.h"
#include "model/ownership/call_site.h"
#include "model/ownership/events.h"
#include "os/identity.h"

namespace vkfd {

/// One device's live objects that have been imported or exported, and where that last happened.
class Holdings {
  public:
    struct Import {
        CallSite site;
        Known<Exporter> exporter;
    };

    /// Gives how many live imports the site has, each time that they have grown by enough to deserve a look.
    Known<size_t> addImport(Object object, const CallSite& site, const Known<Exporter>& exporter);
    void addExport(Object object, const CallSite& site);
    void remove(Object object);

    /// Its imports never deserve a look again.
    void markReported(const CallSite& site);

    Known<Import> importOf(Object object) const;
    Known<CallSite> exportOf(Object object) const;

    /// One for each site, oldest first. An object that was both imported and exported counts as an import.
    std::vector<events::ObjectsLeft> bySite() const;

  private:
    static constexpr size_t firstLook = 8;

    struct Tally {
        size_t liveImports = 0;
        size_t nextLook = firstLook;
        bool wasReported = false;
    };

    using Sites = std::map<CallSite, Tally>;

    struct Holding {
        uint64_t serial = 0;
        Sites::value_type* importedAt = nullptr;
        Sites::value_type* exportedAt = nullptr;
        Known<Exporter> exporter;
    };

    Holding& hold(Object object);
    static void dropImport(Holding& holding);

    Sites sites_;
    std::unordered_map<Object, Holding, ObjectHash> held_;
    uint64_t serials_ = 0;
};

}  // namespace vkfd
