#include "facts/holdings.h"

#include "model/ownership/holdings.h"
#include "model/sides.h"

namespace vkfd::facts {
namespace {

/// What `read` gives for the device's holdings.
auto ofHoldings(const Call& call, const auto& read) {
    return call.ask([&](DeviceState& state) { return read(state.features.get<Holdings>()); });
}

Known<Holdings::Import> heldImport(const Call& call, Object object) {
    return ofHoldings(call, [&](const Holdings& held) { return held.importOf(object); });
}

}  // namespace

SharingFacts lastImport(Call& call, Object object) {
    return {partOf(heldImport(call, object), &Holdings::Import::site)};
}

SharingFacts lastExport(Call& call, Object object) {
    return {ofHoldings(call, [&](const Holdings& held) { return held.exportOf(object); })};
}

Known<std::string> exporterOf(Call& call, Object object) {
    const auto exporter = partOf(heldImport(call, object), &Holdings::Import::exporter);
    return exporter ? Known<std::string>(sides::inWords(call, *exporter)) : unknown;
}

}  // namespace vkfd::facts
