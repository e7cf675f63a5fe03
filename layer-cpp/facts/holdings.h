#pragma once

#include "model/call.h"
#include "model/ownership/call_site.h"

namespace vkfd::facts {

/// Where a live object was last imported into, or exported from.
struct SharingFacts {
    Known<CallSite> site;

    Known<std::string_view> command() const { return partOf(site, &CallSite::command); }
    Known<Stack> stack() const { return partOf(site, &CallSite::stack); }
};

SharingFacts lastImport(Call& call, Object object);
SharingFacts lastExport(Call& call, Object object);
Known<std::string> exporterOf(Call& call, Object object);

}  // namespace vkfd::facts
